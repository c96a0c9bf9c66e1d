/** A real project with a marked secret in every usual place, built as every kind of output. */
import { randomUUID } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { beforeAll, describe, expect, test } from 'vitest';
import { run } from '../../cli/system/run.ts';
import { secretIn } from '../../pack/secrets/recognise.ts';
import { alpineImage } from '../harness/alpine.ts';
import { extrasImage } from '../harness/extras.ts';
import { deb, judge, onWorker } from '../harness/formats.ts';
import { type BuildOptions, docker, type Project, project, scratchFolder, upstreamTarball } from '../harness/index.ts';
import { leaksOf } from '../harness/leaks.ts';
import { SHARED_PACKAGES } from '../harness/systems.ts';

const mark = `m4rk${randomUUID().replaceAll('-', '')}`;
const LOGINS = {
  '.env': `DB_PASSWORD=${mark}\n`,
  'doc/.env.production': `DATABASE_URL=postgres://app:${mark}@db/app\n`,
  '.npmrc': `//example.org/:_authToken=${mark}\n`,
  '.netrc': `machine example.org login ada password ${mark}\n`,
  '.aws/credentials': `[default]\naws_secret_access_key = ${mark}\n`,
  '.docker/config.json': JSON.stringify({ auths: { 'example.org': { auth: mark } } }),
  '.git/config': `[http]\n\textraheader = AUTHORIZATION: basic ${mark}\n`,
};
const KEYS = ['key.asc', 'key.gpg', 'apk.pem', 'tls.der', 'tls.p12'];

/** A small one, as every file of an image is searched. */
const base = await alpineImage();

const recipe = (taken: string, copied: string) => `name: tree
version: 2.1.0
description: Lists folders
license: GPL-2.0-or-later
packager: Test <test@example.org>
sources:
  src: {context: {}, excludes: [recipe.yml]}
build:
  steps:
    - command: set -x; test -n "$TOKEN$(cat /run/secrets/token)" && make -C src
      secrets: [token, {id: token, env: TOKEN}]
artifacts:
  binaries: {src/tree: }
  data_dirs: {${taken}: {subpath: tree}}
image: {entrypoint: tree}
package_config: {sbom: true, signer: {gpg: {secret: gpg}}}
targets:
  apk: {package_config: {sbom: true, signer: {rsa: {secret: rsa, name: test}}}}
variants:
  app:
    base: ${base}
    copies: [{from: local, source: ${copied}, destination: /srv/copied}]
`;

const keys = { out: '' };
let secrets: Record<string, string>;
let marks: Buffer[];

async function planted(taken: string, copied = taken.replace(/^src\/?/, './')): Promise<Project> {
  const planting = await Promise.all(KEYS.map(async (name) => [name, await readFile(`${keys.out}/${name}`)]));
  const sample = await project({
    ...LOGINS,
    ...Object.fromEntries(planting),
    'token.txt': mark,
    'recipe.yml': recipe(taken, copied),
  });
  await run([
    'tar',
    '-xf',
    await upstreamTarball('t/tree/tree_2.1.0.orig.tar.gz'),
    '-C',
    sample.dir,
    '--strip-components=1',
  ]);
  await sample.write({ '.gitignore': `.env*\n.npmrc\n.netrc\n.aws\n.docker\ntoken.txt\n${KEYS.join('\n')}\n` });
  return sample;
}

beforeAll(async () => {
  keys.out = await scratchFolder();
  await judge(
    deb,
    { keys },
    `cd /keys; gpg --batch --passphrase '' --quick-generate-key test@example.org rsa2048 sign
    gpg --armor --export-secret-keys >key.asc; gpg --export-secret-keys >key.gpg
    openssl genrsa -out apk.pem 2048; openssl pkey -in apk.pem -outform DER -out tls.der
    openssl pkcs12 -export -nocerts -inkey apk.pem -passout pass:word -out tls.p12`,
  );
  const read = (name: string) => readFile(`${keys.out}/${name}`);
  secrets = { token: mark, gpg: String(await read('key.asc')), rsa: String(await read('apk.pem')) };
  // Pieces of the private halves.
  const pieces = [
    (await read('key.gpg')).subarray(300, 332),
    (await read('tls.der')).subarray(400, 432),
    (await read('tls.p12')).subarray(400, 432),
  ];
  marks = [Buffer.from(mark), ...pieces];
});

const PACKAGES = [
  ...['deb', 'dsc', 'repo', 'sysext', 'sbom'].map((output) => `bookworm/${output}`),
  ...['rpm', 'repo'].map((output) => `almalinux9/${output}`),
  ...['tar', 'apk/repo', 'pacman/repo', 'eopkg/repo'].map((output) => `portable/${output}`),
];
const IMAGES = ['bookworm/container', 'app'];

async function optionsFor(target: string): Promise<BuildOptions> {
  const [distro = '', ...output] = target.split('/');
  if (output.length === 0 || distro === 'debug') return { target, secrets };
  const contexts = target.endsWith('sysext')
    ? { 'tinsmith-bookworm-worker': `docker-image://${await extrasImage()}` }
    : {};
  return onWorker(distro, output.join('/'), { secrets, contexts });
}

test.each(KEYS)('%s, as its own tool writes it, is a private key', async (name) =>
  expect(secretIn('file', await readFile(`${keys.out}/${name}`))?.kind).toBe('private key'),
);

describe('a recipe that takes none of them', () => {
  let sample: Project;
  beforeAll(async () => {
    sample = await planted('src/README');
  });

  test.each(PACKAGES)('%s has none', async (target) => {
    const build = await docker.build(sample, await optionsFor(target));
    expect(await readdir(build.out)).not.toEqual([]);
    expect(await leaksOf(build, ...marks)).toEqual([]);
  });

  test.each(IMAGES)('%s has none in its layers, its history or its attestations', async (target) => {
    const image = await docker.image(sample, { ...(await optionsFor(target)), flags: ['--provenance=mode=max'] });
    const out = await scratchFolder();
    await docker.cli(['save', '--output', `${out}/image.tar`, image]);
    expect(await leaksOf({ out, log: '' }, ...marks)).toEqual([]);
  });

  test('the search of this test finds them in the project itself', async () => {
    const found = await leaksOf({ out: sample.dir, log: '' }, ...marks);
    expect(found).toEqual([...Object.keys(LOGINS), ...KEYS, 'token.txt'].sort());
  });
});

test.each([...PACKAGES.filter((target) => !target.endsWith('dsc')), ...IMAGES, 'debug/sources'])(
  '%s refuses a recipe that takes the whole project',
  async (target) => {
    const build = await docker.tryBuild(await planted('src'), await optionsFor(target));
    expect(build.log).toMatch(/key.asc holds the build secret "gpg"/);
    expect([await readdir(build.out), await leaksOf(build, ...marks)]).toEqual([[], []]);
  },
);

test('a system refuses a key that its steps copy', async () => {
  const step = '{command: cp /project/tls.der /etc, mounts: [{dest: /project, spec: {context: {}}}]}';
  const sample = await planted('src/README');
  const system = `system: {packages: [${SHARED_PACKAGES}], steps: [${step}]}`;
  await sample.write({ 'recipe.yml': recipe('src/README', 'README') + system });
  const { log } = await docker.tryBuild(sample, await onWorker('bookworm', 'kernel', { secrets }));
  expect(log).toMatch('tls.der holds a private key, and would be published in the system as /etc/tls.der');
});

test.each([
  ['bookworm/deb', 'deb: debian/'],
  ['almalinux9/rpm', 'rpm: tree.spec'],
])("%s from the project's own packaging files has none", async (target, packaging) => {
  const sample = await planted('src/README');
  await sample.write({
    'recipe.yml': `name: tree\nversion: 2.1.0\nsources: {src: {context: {}}}\npackaging: {${packaging}}\npackage_config: {signer: {gpg: {secret: gpg}}}`,
    'debian/control':
      'Source: tree\nMaintainer: Test <test@example.org>\n\nPackage: tree\nArchitecture: all\nDescription: Lists folders\n',
    'debian/rules':
      '#!/usr/bin/make -f\nclean build:\nbinary:\n\tmkdir -p debian/tmp/DEBIAN && cp -a doc .[a-z]* debian/tmp && dpkg-gencontrol && dpkg-deb -b debian/tmp ..\n',
    'tree.spec':
      'Name: tree\nVersion: 2.1.0\nRelease: 1\nSummary: Lists folders\nLicense: MIT\nBuildArch: noarch\nSource0: tree.tar.gz\n%description\n%prep\n%setup -q\n%install\ncp -a . %{buildroot}/tree\n%files\n/tree\n',
  });
  expect(await leaksOf(await docker.build(sample, await optionsFor(target)), ...marks)).toEqual([]);
});
