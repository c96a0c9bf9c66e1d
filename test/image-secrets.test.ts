// What an image must not keep, and what it must have. The extended suite has the other formats, and a disk.
import { generateKeyPairSync } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { deb, onWorker, vendorRepository, workerImage } from './harness/formats.ts';
import { dockerImage } from './harness/images.ts';
import { docker, expectFailure, metadata, project } from './harness/index.ts';
import { withLayers } from './harness/layers.ts';
import { relock, serveVendor } from './harness/locks.ts';

const shipped = generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' });
const keyed = `${metadata}sources: {demo.pem: {inline: {file: {contents: ${JSON.stringify(shipped)}}}}}
artifacts: {data_dirs: {demo.pem: }}
allow: [secret-file]
dependencies: {runtime: [ssl-cert]}
scripts:
  postinstall: |
    test -s /etc/ssl/private/ssl-cert-snakeoil.key
    openssl genpkey -algorithm ed25519 -out /etc/identity
variants:
  app: {install: {distro: bookworm}, apt: {packages: [ssl-cert]}}
`;

test.each(['bookworm/container', 'bookworm/testing/container', 'app'])(
  'no layer of %s has a key that a script made, and the build says so',
  async (target) => {
    const options = { ...(await onWorker('bookworm', '')), target };
    const { layered, log } = await withLayers(await project({ 'recipe.yml': keyed }), options);
    expect(layered.filter((path) => /snakeoil|identity|demo.pem/.test(path))).toEqual(['usr/share/demo.pem']);
    expect(log).toMatch(/WARN: .*: \/etc\/identity, \/etc\/ssl\/private\/ssl-cert-snakeoil.key\. .*make-ssl-cert/);
  },
);

const withPassword = `${metadata}dependencies: {runtime: [ssl-cert]}
scripts:
  postinstall: |
    echo "password = $(openssl rand -hex 16)" >/etc/made.cnf
    chmod 666 /etc/made.cnf
    echo "password = Xk3vT9qLw0ZrB7nd" >/etc/fixed.cnf
variants:
  app: {install: {distro: bookworm}}
`;

test.each(['bookworm/container', 'app'])('%s refuses a password that a script generated', async (target) => {
  const options = { ...(await onWorker('bookworm', '')), target };
  const sample = await project({ 'recipe.yml': withPassword });
  const built = await docker.tryBuild(sample, options);
  await expectFailure(built, /yml:\d+: \/etc\/made.cnf: .*a container starts.*\[secret-file\]/, 'scripts');
  await sample.write({ 'recipe.yml': `${withPassword}allow: ["secret-file:/etc/made.cnf"]` });
  await docker.build(sample, options);
});

test("a variant's builder may replace the password that a script generated", async () => {
  const builder = `, builder: {script: "echo password = Ohx3eephZ7q2 >/etc/made.cnf"}}`;
  const sample = await project({ 'recipe.yml': withPassword.replace(/}\n$/, builder) });
  const { out } = await docker.build(sample, { ...(await onWorker('bookworm', '')), target: 'app' });
  expect(await readFile(`${out}/etc/made.cnf`, 'utf8')).toBe('password = Ohx3eephZ7q2\n');
});

test("a package's tests have the keys that a user's machine would", async () => {
  const recipe = `${keyed}tests: [{name: keys, files: {/etc/identity: {contains: [PRIVATE KEY]}}}]`;
  const { ok, log } = await docker.tryBuild(await project({ 'recipe.yml': recipe }), await onWorker('bookworm', 'deb'));
  expect(ok, log).toBe(true);
});

test("an apt source's secret logs in, also for `install` and from a lock, and stays out of the image", async () => {
  const vendor = Object.assign(await serveVendor(), { login: 'ada:opensesame' });
  const { stdout: key } = await docker.run(await workerImage(), ['cat', '/srv/extra/key.asc']);
  const source = { url: `${vendor.address}/apt`, distribution: './', 'signed-by': key, secret: 'vendor' };
  const sample = await project({
    'recipe.yml': `${metadata}dependencies: {runtime: [ed]}
variants:
  app:
    install: {distro: bookworm}
    apt: {sources: [${JSON.stringify(source)}], packages: [greeting]}
`,
  });
  const login = (password: string) => ({ vendor: `machine ${vendor.address} login ada password ${password}\n` });
  const options = { ...(await onWorker('bookworm', '')), target: 'app', secrets: login('opensesame') };
  await expectFailure(await docker.tryBuild(sample, { ...options, secrets: login('wrong') }), 'secrets in', 'sources');
  const { layered, log, out } = await withLayers(sample, options);
  expect(layered).toContain('usr/share/greeting');
  expect(layered.filter((path) => /auth\.conf\.d\/./.test(path))).toEqual([]);
  expect(log + (await readFile(`${out}/etc/apt/sources.list.d/99blubber.list`))).not.toContain('opensesame');
  expect(await relock(sample, options)).not.toContain('opensesame');
  await docker.build(sample, { ...options, args: { TINSMITH_LOCK: 'require' } });
});

test("a minimal image has the archive's version of what the distro's image held, or its lock's", async () => {
  const vendor = await serveVendor();
  const aged = await dockerImage(
    'aged',
    `FROM ${await workerImage()} AS vendor
    FROM debian:bookworm
    RUN --mount=from=vendor,target=/in dpkg --install /in/srv/extra/apt/greeting_0.5_all.deb`,
  );
  const repository = await vendorRepository(deb, 'install', 'key.asc', vendor.address);
  const recipeWith = (version = '') => `${metadata}dependencies:\n  runtime: {greeting: {${version}}}\n${repository}`;
  const sample = await project({ 'recipe.yml': recipeWith() });
  const options = { target: 'bookworm/container/depsonly', contexts: { 'debian:bookworm': `docker-image://${aged}` } };
  const strict = { ...options, args: { TINSMITH_LOCK: 'require' } };
  const version = async (given) =>
    (await readFile(`${(await docker.build(sample, given)).out}/usr/share/greeting`, 'utf8')).trim();
  expect(await version(options)).toBe('1.5');

  const lock = await relock(sample, options);
  expect(lock).toMatch(/^install updates\n(.+\n)* {2}greeting 1\.5 /m);
  vendor.state = 'new';
  expect(await version(strict)).toBe('1.5');
  // As an earlier release wrote it.
  await sample.write({ 'recipe.yml.lock': lock.replace(/^install updates\n(.+\n)*\n/m, '') });
  expect(await version(strict)).toBe('0.5');

  await sample.write({ 'recipe.yml': recipeWith('version: "< 1"') });
  const unlocked = { ...options, args: { TINSMITH_LOCK: 'ignore' } };
  expect(await version(unlocked)).toBe('0.5');
});
