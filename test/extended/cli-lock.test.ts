import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { installation, runCommand } from '../harness/command.ts';
import { deb, judge, onWorker, workerImage } from '../harness/formats.ts';
import {
  commit,
  docker,
  filesIn,
  type Project,
  project,
  scratchFolder,
  serveFiles,
  serveGit,
  upstreamTarball,
} from '../harness/index.ts';
import { greetingRecipe, serveVendor } from '../harness/locks.ts';

const root = await installation();
const env = { ...docker.env, TINSMITH_HOME: await scratchFolder('home'), BUILDX_CONFIG: await scratchFolder('buildx') };
const flags = [
  '-q',
  '--network=host',
  `--build-context=tinsmith-bookworm-worker=docker-image://${await workerImage()}`,
];
const tinsmith = ({ dir }: Project, ...args: string[]) => runCommand(root, [...args, ...flags], { cwd: dir, env });
const sha256 = (text: string | Buffer) => createHash('sha256').update(text).digest('hex');

test('lock prints what changed, and leaves the file as it was if it fails', async () => {
  const vendor = await serveVendor();
  const recipe = await greetingRecipe(deb, vendor.address);
  const sample = await project({ 'recipe.yml': recipe });
  const lock = async (...args: string[]) => {
    const { stdout, stderr, status } = await tinsmith(sample, 'lock', 'recipe.yml', ...args);
    return status === 0 ? stdout : stderr;
  };
  expect(await lock('--target=bookworm/deb')).toMatch(/^\[bookworm linux\/amd64\] added, with .* 1 package\n$/);
  vendor.state = 'new';
  expect(await lock()).toBe('[bookworm linux/amd64]\n  build: greeting 1.5 → 2.5\n');
  expect(await lock()).toBe('recipe.yml.lock is up to date\n');

  await sample.write({ 'recipe.yml': recipe.replace('greeting:', 'greeting:\n    tree:') });
  const linted = await runCommand(root, ['lint', 'recipe.yml', '--target=bookworm/deb'], { cwd: sample.dir, env });
  expect(linted).toMatchObject({ status: 1, stderr: expect.stringContaining('as it lacks the package tree') });

  await sample.write({ 'recipe.yml': recipe.replace('greeting:', 'greeting: {version: ["> 3"]}') });
  const before = await filesIn(sample.dir);
  expect(await lock()).toContain('nothing was changed');
  expect(await filesIn(sample.dir)).toEqual(before);
});

test('bump moves the version, a digest, a commit and the lock, or nothing', async () => {
  const upstream = await project({ file: 'one' });
  const first = await commit(upstream, 'v1.0');
  await upstream.write({ file: 'two' });
  const second = await commit(upstream, 'v1.1');
  const git = await serveGit(upstream);
  const site = await serveFiles({ 'a-1.0': 'one', 'a-1.1': 'two', 'b-1.0': 'one', 'b-1.1': 'two' });
  const recipeOf = (version: string, revision: number, digest: string, id: string) => `name: sample
version: "${version}" # of upstream
revision: ${revision}
description: A sample
license: MIT
packager: Test <test@example.org>
sources:
  a: {http: {url: "${site}/a-${version}", digest: "sha256:${digest}"}}
  b: {http: {url: "${site}/b-${version}"}}
  c: {git: {url: "${git}", commit: v${version}, checksum: ${id}}}
  d: {git: {url: "${git}", commit: ${id}}}
`;
  const sample = await project({ 'recipe.yml': recipeOf('1.0', 3, sha256('one'), first) });
  expect(await tinsmith(sample, 'lock', 'recipe.yml', '--target=bookworm/deb')).toMatchObject({ status: 0 });

  const before = await filesIn(sample.dir);
  const failed = await tinsmith(sample, 'bump', 'recipe.yml', '1.2');
  expect(failed).toMatchObject({ status: 1, stderr: expect.stringContaining('no tag v1.2') });
  expect(await filesIn(sample.dir)).toEqual(before);

  const { stdout, stderr } = await tinsmith(sample, 'bump', 'recipe.yml', '1.1');
  expect(stdout, stderr).toContain('version: 1.0 → 1.1');
  expect(await readFile(`${sample.dir}/recipe.yml`, 'utf8')).toContain(recipeOf('1.1', 1, sha256('two'), second));
  expect(await readFile(`${sample.dir}/recipe.yml.lock`, 'utf8')).toContain(`${site}/b-1.1 sha256:${sha256('two')}`);
  expect(await readdir(sample.dir)).toEqual(['recipe.yml', 'recipe.yml.lock']);
});

test("bump takes xxHash from one of upstream's releases to a later one", async () => {
  const files: Record<string, Buffer> = {};
  for (const version of ['0.8.1', '0.8.3'])
    files[`v${version}.tar.gz`] = await readFile(await upstreamTarball(`x/xxhash/xxhash_${version}.orig.tar.gz`));
  const sample = await project({
    'recipe.yml': `name: xxhash
version: 0.8.1
description: A fast hash
license: BSD-2-Clause
sources:
  src:
    http: {url: "${await serveFiles(files)}/v0.8.1.tar.gz", digest: "sha256:${sha256(files['v0.8.1.tar.gz'])}"}
    extract: true
build: {steps: [command: make -C src CFLAGS=-O0 xxhsum]}
artifacts: {binaries: {src/xxhsum: }}
`,
  });
  expect(await tinsmith(sample, 'lock', 'recipe.yml', '--target=bookworm/deb')).toMatchObject({ status: 0 });
  expect(await tinsmith(sample, 'bump', 'recipe.yml', '0.8.3')).toMatchObject({ status: 0 });
  const built = await docker.build(sample, await onWorker('bookworm', 'deb', { args: { TINSMITH_LOCK: 'require' } }));
  expect((await judge(deb, { built }, 'add /built; part it; xxhsum --version 2>&1')).it).toMatch(/^xxhsum 0\.8\.3/);
});
