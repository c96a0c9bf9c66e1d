/** Starts the services of a test. They end with its container. */

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, openSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FileSystem } from '../../files/file-system.ts';
import { CHROOT_DIR, RUN, RUNTIME_DIR, SCRATCH_DIR } from '../../paths.ts';
import { runtimeCommand } from '../../runtime.ts';
import type { System } from '../../system.ts';
import type { ServiceJob } from '../../testing/job.ts';
import { userNamed } from '../../testing/user.ts';
import { become } from './become.ts';
import { followPipe } from './pipes.ts';

/** How long to wait after the last step, which may have brought a service down. */
const AFTERMATH_MS = 250;

/** Runs the test, as `user`, once each is ready. The failure of a service comes before the test's own. */
export async function withServices(
  { files }: System,
  services: readonly ServiceJob[],
  user: string | undefined,
  test: () => Promise<string | undefined>,
): Promise<string | undefined> {
  const deaths: Promise<string>[] = [];
  const logs = new Map<string, () => string[]>();
  async function startAndTest(): Promise<string | undefined> {
    for (const service of services) {
      const { name, secondsToBeReady } = service;
      const { ready, ended, log } = start(files, service);
      logs.set(name, log);
      deaths.push(ended.then(() => `died ${name}`));
      const failure = await Promise.race([...deaths, ready, sleep(secondsToBeReady * 1000, `late ${name}`)]);
      if (failure) return failure;
    }
    if (user) {
      const account = userNamed(files, user);
      chownSync(SCRATCH_DIR, account.uid, account.gid);
      become(account);
      process.env.HOME = account.home;
    }
    return Promise.race([...deaths, test().then((failure) => sleep(AFTERMATH_MS, failure))]);
  }
  const failure = await startAndTest();
  for (const [name, log] of logs)
    process.stderr.write(
      log()
        .map((line) => `${name} | ${line}\n`)
        .join(''),
    );
  return failure;
}

function start(
  files: FileSystem,
  service: ServiceJob,
): { ready: Promise<undefined>; ended: Promise<unknown>; log: () => string[] } {
  const { name, root } = service;
  if (root) furnish(files, root);
  const job = `${root ? RUN : SCRATCH_DIR}/service-${name}.json`;
  files.write(`${root ?? ''}${job}`, JSON.stringify(service));
  const pipe = root ? `${root}/dev/stdout` : `${SCRATCH_DIR}/service-${name}.log`;
  makeNode(pipe, 'p');
  const log = followPipe(pipe);
  const [program = '', ...args] = [
    ...(root ? [...lent('chroot'), root] : []),
    ...runtimeCommand(RUNTIME_DIR),
    'service',
    job,
  ];
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', openSync(pipe, 'w')] });
  const ready = new Promise<undefined>((resolve) => child.stdout?.once('data', () => resolve(undefined)));
  return { ready, ended: once(child, 'exit'), log };
}

function lent(program: string): string[] {
  return [`${CHROOT_DIR}/ld.so`, '--library-path', CHROOT_DIR, `${CHROOT_DIR}/${program}`];
}

/** For any user, as the service may open it as its own. */
function makeNode(path: string, ...kind: string[]): void {
  const [program = '', ...args] = lent('mknod');
  execFileSync(program, [...args, '--mode=666', path, ...kind]);
}

const DEVICES = { null: '1 3', zero: '1 5', full: '1 7', random: '1 8', urandom: '1 9' };

/** Gives an image what an engine would, but for /proc and /sys, which a build may not mount. */
function furnish(files: FileSystem, root: string): void {
  files.remove(`${root}/dev`);
  for (const folder of ['dev/shm', 'etc']) files.makeFolder(`${root}/${folder}`);
  files.setMode(`${root}/dev/shm`, 0o1777);
  files.symlink('stdout', `${root}/dev/stderr`);
  files.symlink('null', `${root}/dev/stdin`);
  for (const [name, numbers] of Object.entries(DEVICES)) makeNode(`${root}/dev/${name}`, 'c', ...numbers.split(' '));
  files.remove(`${root}/etc/hosts`);
  files.copy('/etc/hosts', `${root}/etc/hosts`);
}
