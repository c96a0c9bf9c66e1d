// The tests share one cache folder, and so run in order: the first leaves it half set up.

import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, readlink, symlink } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join, relative } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { cachePath } from '../../cli/cache.ts';
import { unpackedPackages } from '../../cli/debian/packages.ts';
import { run } from '../../cli/system/run.ts';
import { installation, runCommand } from '../harness/command.ts';
import { firstVisit, servicesOnLoopback } from '../harness/compose.ts';
import { example, scratchFolder } from '../harness/index.ts';

const root = await installation();
const home = await scratchFolder('home');
const temporary = await scratchFolder();
const hello = await example('hello');
const interfaces = await readdir('/sys/class/net');

const tinsmith = (args, env = {}) =>
  runCommand(root, args, { cwd: hello.dir, env: { TINSMITH_HOME: home, TMPDIR: temporary, ...env } });
const buildDeb = (out, file = 'recipe.yml') =>
  tinsmith(['build', '-f', file, '--target', 'bookworm/deb', '-o', out, '.']);
const listTargets = (env) => tinsmith(['build', '-f', 'recipe.yml', '--call', 'targets', '.'], env);
const eventually = (check) => vi.waitFor(check, { timeout: 120_000, interval: 100 });

/** The processes that run from the cache folder or in it, and the mounts under it. */
async function leftovers() {
  const found = (await readFile('/proc/self/mounts', 'utf8')).split('\n');
  for (const pid of (await readdir('/proc')).filter((name) => /^\d+$/.test(name))) {
    const parts = await Promise.allSettled([readFile(`/proc/${pid}/cmdline`, 'utf8'), readlink(`/proc/${pid}/cwd`)]);
    found.push([pid, ...parts.map((part) => part.value)].join(' '));
  }
  return found.filter((entry) => entry.includes(home));
}

async function killEngine() {
  const daemon = (await leftovers()).find((entry) => /^\d+ dockerd\0/.test(entry));
  process.kill(Number.parseInt(daemon, 10), 'SIGKILL');
}

/** Starts a build that stays in a step until it is ended. */
async function stuckBuild() {
  await hello.write({
    'stuck.recipe.yml': `
name: stuck
version: 1
revision: 1
description: Never finishes
license: MIT
build:
  steps:
    - command: echo stuck-$((6 * 7)) ${randomUUID()}; sleep 600
`,
  });
  const build = buildDeb('stuck', 'stuck.recipe.yml');
  await build.says(/stuck-42/);
  return { build };
}

// Borrows the suite's large downloads. runc is left for the command to fetch.
beforeAll(async () => {
  const packages = [
    unpackedPackages(['docker.io', 'containerd'], 'forky'),
    unpackedPackages(['docker-cli', 'docker-buildx'], 'forky'),
  ];
  await mkdir(join(home, 'downloads/packages'), { recursive: true });
  for (const shared of [...(await Promise.all(packages)), cachePath('downloads/apt'), cachePath('downloads/rootfs')]) {
    await symlink(shared, join(home, relative(cachePath(), shared)));
  }
});

afterEach(async () => {
  expect(await leftovers()).toEqual([]);
  expect(await readdir('/sys/class/net')).toEqual(interfaces);
});

afterAll(() => tinsmith(['engine', 'stop']));

test('a first set-up that is killed leaves nothing running', async () => {
  // A proxy that never answers holds apt in the middle of its work.
  const proxy = createServer((socket) => socket.resume().on('error', () => {})).listen(0, '127.0.0.1');
  onTestFinished(() => proxy.close());
  await once(proxy, 'listening');
  const address = `http://127.0.0.1:${proxy.address().port}`;
  const downloading = listTargets({ http_proxy: address, https_proxy: address });
  await Promise.race([once(proxy, 'connection'), downloading]);
  expect((await leftovers()).join()).toContain('apt-get');
  downloading.child.kill('SIGKILL');
  await downloading;
  await eventually(async () => expect(await leftovers()).toEqual([]));
  expect((await readdir(join(home, 'downloads/packages'))).join()).toMatch(/runc\.draft/);

  const importing = buildDeb('out');
  await importing.says(/building the image/);
  importing.child.kill('SIGKILL');
  await importing;
  await eventually(async () => expect(await leftovers()).toEqual([]));
});

test('two builds at once finish the set-up, share the engine, build the example and stop the engine', async () => {
  const builds = await Promise.all([buildDeb('out'), buildDeb('again')]);
  for (const { status, stderr } of builds) expect(status, stderr).toBe(0);
  const said = builds.map(({ stderr }) => stderr).join('');
  expect(said.match(/tinsmith: starting the embedded engine/g)).toHaveLength(1);
  expect(said).toContain("cannot pull debian:bookworm, so using one made from this machine's Debian mirror");

  const deb = (await readdir(join(hello.dir, 'out'))).find((name) => /^tinsmith-hello_.*\.deb$/.test(name));
  expect(await run(['dpkg-deb', '--contents', join(hello.dir, 'out', deb)])).toContain('./usr/bin/tinsmith-hello');
  expect(existsSync(join(hello.dir, 'again', deb))).toBe(true);
  expect(builds[0].stderr).toContain(`the result is in ${join(hello.dir, 'out')}\n`);
});

test('Ctrl-C in a step stops the step and the engine', async () => {
  const { build } = await stuckBuild();
  build.pressCtrlC();
  const { status, stderr } = await build;
  expect(status).toBe(130);
  expect(stderr).toMatch(/tinsmith: interrupted\n$/);
});

test('an engine that is killed in a step fails the build, and the next build succeeds', async () => {
  const { build } = await stuckBuild();
  await killEngine();
  const { status, stderr } = await build;
  expect(status).toBe(1);
  expect(stderr).toMatch(/^ERROR: /m);
  const next = await buildDeb('after-kill');
  expect(next.status, next.stderr).toBe(0);
});

test('engine stop lets a running build go on, and killing that build stops the engine', async () => {
  expect((await tinsmith(['engine', 'start'])).status).toBe(0);
  const { build } = await stuckBuild();
  expect((await tinsmith(['engine', 'stop'])).stderr).toContain('will stop when the builds that use it have ended');
  expect((await listTargets()).stderr).not.toContain('starting');
  build.child.kill('SIGKILL');
  await build;
  await eventually(async () => expect(await leftovers()).toEqual([]));
});

test('a started engine outlasts builds, and plain docker reaches it and the image', async () => {
  expect((await tinsmith(['engine', 'start'])).status).toBe(0);
  const targets = await listTargets();
  expect(targets.stdout).toContain('bookworm/deb');
  expect(targets.stderr).not.toMatch(/tinsmith: (starting|building|downloading)/);

  expect((await tinsmith(['image'])).status).toBe(0);
  const { stdout: exports } = await tinsmith(['engine', 'env']);
  await hello.write({
    'plain.yml': (await readFile(join(hello.dir, 'recipe.yml'), 'utf8')).replace(/.*/, '# syntax=localhost/tinsmith'),
  });
  expect(
    await run(['sh', '-ec', `${exports}docker build -f plain.yml --call targets .`], { cwd: hello.dir }),
  ).toContain('bookworm/deb');

  expect((await tinsmith(['engine', 'stop'])).stderr).toContain('has stopped');
});

test('a started engine that crashed is started again, and no longer kept', async () => {
  expect((await tinsmith(['engine', 'start'])).status).toBe(0);
  await killEngine();
  const { stdout, stderr } = await listTargets();
  expect(stdout, stderr).toContain('bookworm/deb');
});

test('`up` runs services together, and after Ctrl-C leaves nothing', async () => {
  const sample = await servicesOnLoopback();
  const running = runCommand(root, ['up', '-q', 'recipe.yml'], {
    cwd: sample.dir,
    env: { TINSMITH_HOME: home, TMPDIR: temporary },
  });
  await firstVisit(sample.address, running);
  running.pressCtrlC();
  expect(await running).toMatchObject({ status: 130, stdout: expect.stringContaining('counted 1') });
  expect(await readdir(join(home, 'engines/embedded/data/containers'))).toEqual([]);
});
