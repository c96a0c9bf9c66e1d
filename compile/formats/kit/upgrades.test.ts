/** The upgrades that a package manager would get wrong are refused. */
import { expect, test } from 'vitest';
import { distroFor } from '../../../test/harness/packing.ts';
import { stage } from '../../../test/harness/staging.ts';
import { allowing } from '../../model/host.ts';
import { severityOf } from '../../model/warnings.ts';
import { audit } from '../../packages/audit/index.ts';

async function findingsOf(name, keys: string, step = ''): Promise<string[]> {
  const distro = distroFor(name);
  const { format } = distro;
  const staged = await stage(keys, `mkdir -p $DESTDIR/opt; cd $DESTDIR/opt; ${step}`, {}, format, distro);
  const found = [];
  const build = { ...staged.build, host: allowing({ warn: (one) => found.push(one) }, staged.build.recipe) };
  format.check(build, staged.pkg);
  audit({ ...staged, build, format, steps: [] });
  return found.map((one) => `${severityOf(one)} ${one.at && one.name}: ${one.message}`);
}

const errorsOf = async (name, keys: string): Promise<string[]> =>
  (await findingsOf(name, keys)).flatMap((text) => /^error (.*)/s.exec(text)?.[1] ?? []);

test('an eopkg cannot retire an edited configuration file', async () =>
  expect(await errorsOf('eopkg', 'upgrade: {removed: [/etc/old]}')).toEqual([
    expect.stringMatching(/^left-out: .* in force/),
  ]));

test('twins in a folder where a link may have led only draw a warning, as the recipe does not know the link', async () => {
  const [keys, tree] = ['upgrade: {relinked: [/opt/now]}', 'mkdir -p now/a v1/a; echo 1 >v1/a/b; echo 2 >now/a/'];
  expect(await findingsOf('rpm', keys, `${tree}b`)).toEqual([
    expect.stringMatching(/^warning unsafe-upgrade: \/opt\/now \(a\/b is in \/opt\/v1 too\): dnf/),
  ]);
  expect(await findingsOf('rpm', keys, `${tree}c`)).toEqual([]);
  expect(await findingsOf('rpm', `${keys}\nallow: ["unsafe-upgrade:/opt/now"]`, `${tree}b`)).toEqual([]);
  expect(await findingsOf('deb', keys, `${tree}b`)).toEqual([]);
});

test.each(['apk', 'pacman'])('%s would purge the data of a package that gets a new name', async (format) => {
  const [renamed, purge] = ['replaces: [old]\nconflicts: [old]', 'scripts: {purge: rm -r /var/lib/foo}'];
  expect(await errorsOf(format, `${renamed}\n${purge}`)).toEqual([expect.stringMatching(/^unsafe-upgrade: .* old/)]);
  for (const keys of [renamed, purge]) expect(await errorsOf(format, keys)).toEqual([]);
});

test('apk would delete the edits outside /etc of a package that gets a new name', async () => {
  const [renamed, step] = ['replaces: [old]\nconflicts: [old]', 'mkdir -p app/etc; touch app/etc/a'];
  expect(await findingsOf('apk', renamed, step)).toEqual([
    expect.stringMatching(/^error unsafe-upgrade: .opt.app.etc.a \(of old\): .* first publish/),
  ]);
  expect(await findingsOf('apk', renamed, 'mkdir ../etc; touch ../etc/a')).toEqual([]);
  expect(await findingsOf('apk', 'replaces: [old]', step)).toEqual([]);
});

test('an apk holds configuration files in the folders for those, and in no other', async () => {
  const step = 'mkdir -p app/etc; touch app/etc/a app/b';
  expect(await findingsOf('apk', '', step)).toEqual([]);
  const marked = (path: string, config: boolean) =>
    findingsOf('apk', `artifacts: {installed: {${path}: {config: ${config}}}}`, step);
  expect(await marked('/opt/app/b', true)).toEqual([expect.stringMatching(/^error left-out: .opt.app.b/)]);
  expect(await marked('/opt/app/etc/a', false)).toEqual([expect.stringMatching(/^warning left-out: .opt.app.etc.a/)]);
});
