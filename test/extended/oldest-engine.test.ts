import { readdir, readFile, utimes } from 'node:fs/promises';
import { afterAll, expect, test } from 'vitest';
import { unpackedPackages } from '../../cli/debian/packages.ts';
import { leaseDaemon } from '../../cli/engine/daemon.ts';
import { run, tryRun } from '../../cli/system/run.ts';
import { installation, runCommand } from '../harness/command.ts';
import { oldestDockerDaemon } from '../harness/daemons.ts';
import { dockerEngine } from '../harness/docker.ts';
import { shareWithAll } from '../harness/images.ts';
import {
  commit,
  docker,
  example,
  filesIn,
  frontend,
  metadata,
  project,
  scratchFolder,
  serveGit,
} from '../harness/index.ts';
import { relock } from '../harness/locks.ts';

const lease = await leaseDaemon(oldestDockerDaemon);
afterAll(() => lease.release());
for (const image of ['debian:bookworm', frontend]) await shareWithAll(image, oldestDockerDaemon);
const oldest = dockerEngine(oldestDockerDaemon, await oldestDockerDaemon.shellEnv());

/** Debian 12's own client, which has no buildx. */
const ownClient = {
  DOCKER_HOST: oldestDockerDaemon.host,
  DOCKER_CONFIG: await scratchFolder(),
  DOCKER_BUILDKIT: '1',
  PATH: `${await unpackedPackages(['docker.io', 'containerd'], 'bookworm')}/usr/bin:/usr/bin:/bin`,
};

test("the command gives Debian 12's Docker a frontend, with which its own client builds a tested package", async () => {
  expect(await run(['docker', 'version', '--format={{.Server.Version}}'], { env: ownClient })).toMatch(/^20\.10\./);
  const made = await runCommand(await installation(), ['image', '-t', 'localhost/tinsmith'], { env: ownClient });
  expect(made.status, made.stderr).toBe(0);
  const { dir } = await example('hello');
  const recipe = (await readFile(`${dir}/recipe.yml`, 'utf8')).replace(/.*/, '# syntax=localhost/tinsmith');
  const args = ['build', '--network=host', '--progress=plain', '-f', '-', '--target=bookworm/deb', '-o', 'out', '.'];
  const { status, stderr } = await tryRun(['docker', ...args], { cwd: dir, env: ownClient, stdin: recipe });
  expect(status, stderr).toBe(0);
  expect(stderr).toContain('[test]');
  expect(await readdir(`${dir}/out`)).toContainEqual(expect.stringMatching(/^tinsmith-hello_.*\.deb$/));
});

test('a minimal image runs', async () => {
  const image = await oldest.image(await example('hello'), { target: 'bookworm/container' });
  expect((await oldest.run(image)).stdout).toMatch(/hello/i);
});

test('a lock is written and followed', async () => {
  const upstream = await project({ said: 'old' });
  await commit(upstream, 'v1');
  const sample = await project({
    'recipe.yml': `${metadata}sources: {code: {git: {url: "${await serveGit(upstream)}", commit: main}}}
dependencies: {build: {tree: }}
build: {steps: [command: tree --version]}
artifacts: {data_dirs: {code/said: }}
tests: [{name: pinned, files: {/usr/share/said: {equals: old}}}]
`,
  });
  const options = { target: 'bookworm/deb', args: { TINSMITH_LOCK: 'require' } };
  expect(await relock(sample, options, oldest)).toMatch(/^ {2}tree \S+ amd64 /m);
  await upstream.write({ said: 'new' });
  await commit(upstream, 'v2');
  expect((await oldest.build(sample, options)).log).toContain('[test]');
});

test('sources select the files that they do on a current engine', async () => {
  const files = await project({
    ...Object.fromEntries(
      ['a.c', 'a.o', 'lib/b.c', 'lib/b.o', 'lib/keep.o', 'doc/c.txt', 'doc/x/d.c'].map((path) => [path, path]),
    ),
    'recipe.yml': `sources:
  some: {context: {}, includes: ["**/*.c", doc], excludes: [doc/x]}
  most: {context: {}, excludes: ["**/*.o", "!lib/keep.o", recipe.yml]}
  below: {context: {}, path: lib, excludes: ["*.o", "!keep.o"]}
  written: {inline: {dir: {files: {one: {contents: a}, two: {contents: b}}}}, excludes: [two]}
`,
  });
  const [old, current] = await Promise.all(
    [oldest, docker].map(async (engine) => filesIn((await engine.build(files, { target: 'debug/sources' })).out)),
  );
  expect(old).toEqual(current);
  expect(old['most/lib/keep.o']).toBe('lib/keep.o');
});

test('an edit that keeps the size and the time is seen', async () => {
  const files = await project({ 'recipe.yml': 'sources: {src: {context: {}, includes: [a]}}' });
  for (const text of ['one', 'two']) {
    await files.write({ a: text });
    await utimes(`${files.dir}/a`, 1000, 1000);
    expect(await filesIn((await oldest.build(files, { target: 'debug/sources' })).out)).toEqual({ 'src/a': text });
  }
});

test("a variant is edited and tested as its user, and its image has nothing of Tinsmith's", async () => {
  const files = await project({
    'app/a.js': '',
    'app/a.log': '',
    'recipe.yml': `variants:
  test:
    base: debian:bookworm
    builders: [custom: {write: {path: note, contents: written}}, custom: {command: touch made}]
    copies: [{from: local, source: app, destination: ., exclude: ["*.log"]}]
    tests: [{name: reads, steps: [{command: cat note, stdout: {equals: written}}]}]
`,
  });
  const { stdout } = await oldest.run(await oldest.image(files), ['sh', '-c', 'ls; find /run -name "tinsmith*"']);
  expect(stdout).toBe('a.js\nmade\nnote\n');
});

test('a failure has its line and its hint, and a warning is shown', async () => {
  const files = await project({ 'recipe.yml': `${metadata}build:\n  steps:\n    - command: frobnicate\n` });
  const built = await oldest.tryBuild(files, { target: 'bookworm/deb', flags: ['--label=a=b'] });
  expect(built.log).toContain(
    'recipe.yml:9: [step 1/1] frobnicate failed with exit code 127: the program "frobnicate" is missing',
  );
  expect(built.log).toContain('warning: --label has no effect');
});
