import { expect, test } from 'vitest';
import { lintDocument } from '../../compile/index.ts';
import { parseDocument, readRecipe } from '../../spec/index.ts';
import { fuzz } from '../../test/harness/fuzz.ts';
import { init, projectOf } from '../../test/harness/init.ts';
import { folderWith, shell } from '../../test/harness/jobs.ts';
import { defaultTarget } from '../targets.ts';
import { openProject } from './open.ts';
import { ownPackagingRecipe } from './own-packaging.ts';
import { specBesideSteps, specOf } from './spec-files.ts';

const DEBIAN = {
  'debian/control': 'Source: frob\n\nPackage: frob-bin\n',
  'debian/changelog': 'frob (1.10-4) unstable; urgency=low\n',
  'debian/rules': '#!/usr/bin/make -f\n',
};
const SPEC = '%global major 1\nName: frob\nVersion: %{major}.10\nLicense: MIT\n';

const recipeOf = (files) => ownPackagingRecipe({ project: projectOf(files), excludes: [], env: {}, git: {} });

test.each([
  [DEBIAN, { deb: 'debian/' }, 'bookworm/deb'],
  [{ 'rpm/frob.spec': SPEC }, { rpm: 'rpm/frob.spec' }, 'almalinux9/rpm'],
  [{ ...DEBIAN, 'frob.spec': SPEC }, { deb: 'debian/', rpm: 'frob.spec' }, 'bookworm/deb'],
  [{ ...DEBIAN, 'frob.spec': SPEC.replace('.10', '.9') }, { deb: 'debian/' }, 'bookworm/deb'],
])('%j is built with %j', async (files, packaging, target) => {
  const made = recipeOf(files);
  const document = parseDocument('recipe.yml', Buffer.from(made.text));
  expect(await lintDocument(document, { os: 'linux', architecture: 'amd64' }, {})).toEqual([]);
  const recipe = readRecipe(document);
  expect([recipe.name, recipe.version, recipe.packaging, ...made.targets]).toEqual(['frob', '1.10', packaging, target]);
});

test.each([
  { 'frob.spec': "a = Analysis(['frob.py'])\n" },
  { 'frob.spec': 'Name: frob\nVersion: @VERSION@\n' },
  { 'tests/frob.spec': SPEC },
  { 'debian/control': DEBIAN['debian/control'] },
])('%j is no packaging to use', (files) => expect(recipeOf(files)).toBeUndefined());

test('a spec file gives a plain version or none, however damaged it is', () =>
  fuzz([SPEC], (input) => expect(specOf('a.spec', `${input}`)?.version ?? '1').toMatch(/^\d[^\s%$]*$/)));

test('patches that are applied already get a remark', () =>
  expect(recipeOf({ ...DEBIAN, '.pc/applied-patches': 'a\n' }).remarks.join()).toContain('quilt pop -a'));

test.each(['true', 'git init -q; git add .'])(
  'debian/ may be a link to a folder of the project, after %j',
  async (git) => {
    const moved = Object.entries(DEBIAN).map(([path, text]) => [path.replace('debian', 'distros/ubuntu'), text]);
    const folder = folderWith(Object.fromEntries(moved));
    shell(`ln -s distros/ubuntu debian; ${git}`, folder);
    const made = ownPackagingRecipe({ ...(await openProject(folder)), env: {}, git: {} });
    expect(made?.text).toMatch(/name: frob\n.*deb: debian\//s);
  },
);

const MAKE = {
  Makefile: 'frob:\ninstall:\n\tinstall -D frob $(DESTDIR)$(PREFIX)/bin/frob\n',
  'frob.c': 'int main() {}',
};

test.each([{ VERSION: '1.10' }, {}])('beside a build system and %j, a spec file builds the rpms', async (files) => {
  const made = await init({ ...MAKE, ...files, 'rpm/frob.spec': SPEC });
  expect([made.version, made.packaging, made.build.steps[0].uses]).toEqual(['1.10', { rpm: 'rpm/frob.spec' }, 'make']);
  expect(defaultTarget(made)).toBe('bookworm/deb');
});

test.each([
  [{ VERSION: '2.0' }, {}, 'rpm/frob.spec is left out, as it is for frob 1.10'],
  [{}, { usesSpec: false }, undefined],
])('with %j and %j, the steps build the rpms', async (files, more, remark) => {
  const made = await init({ ...MAKE, ...files, 'rpm/frob.spec': SPEC }, more);
  expect(made.packaging).toBeUndefined();
  expect(made.remarks.find((one) => one.includes('.spec'))).toEqual(remark && expect.stringContaining(remark));
});

test('a spec file is left out where the version comes from git, as the next commit would not build', () =>
  expect(specBesideSteps([specOf('a.spec', SPEC)], 'frob', { value: '1.10', tags: 'v*' })).toEqual({
    remarks: [expect.stringContaining('its version is fixed')],
  }));
