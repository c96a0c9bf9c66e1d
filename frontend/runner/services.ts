/** Starts the services of a test. They end with its container. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, chownSync, copyFileSync, mkdirSync, openSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { runtimeCommand } from '../../compile/exec/runner.ts';
import { CHROOT_DIR, RUN, RUNTIME_DIR, SCRATCH_DIR } from '../../compile/model/paths.ts';
import type { ServiceJob } from '../../compile/testing/job.ts';
import { followPipe } from './service-log.ts';
import { become, userNamed } from './user.ts';

/** For the end of one that the last step brought down to be seen. */
const AFTERMATH_MS = 250;

/** Runs the test, as `user`, once each is ready. The failure of a service comes before the test's own. */
export async function withServices(
  services: readonly ServiceJob[],
  user: string | undefined,
  test: () => Promise<string | undefined>,
): Promise<string | undefined> {
  const deaths: Promise<string>[] = [];
  const logs = new Map<string, () => string[]>();
  async function startAndTest(): Promise<string | undefined> {
    for (const service of services) {
      const { name, secondsToBeReady } = service;
      const { ready, ended, log } = start(service);
      logs.set(name, log);
      deaths.push(ended.then(() => `died ${name}`));
      const failure = await Promise.race([...deaths, ready, sleep(secondsToBeReady * 1000, `late ${name}`)]);
      if (failure) return failure;
    }
    if (user) {
      const account = userNamed(user);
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

function start(service: ServiceJob): { ready: Promise<undefined>; ended: Promise<unknown>; log: () => string[] } {
  const { name, root } = service;
  if (root) furnish(root);
  const job = `${root ? RUN : SCRATCH_DIR}/service-${name}.json`;
  writeFileSync(`${root ?? ''}${job}`, JSON.stringify(service));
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
function furnish(root: string): void {
  rmSync(`${root}/dev`, { recursive: true, force: true });
  for (const folder of ['dev/shm', 'etc']) mkdirSync(`${root}/${folder}`, { recursive: true });
  chmodSync(`${root}/dev/shm`, 0o1777);
  symlinkSync('stdout', `${root}/dev/stderr`);
  symlinkSync('null', `${root}/dev/stdin`);
  for (const [name, numbers] of Object.entries(DEVICES)) makeNode(`${root}/dev/${name}`, 'c', ...numbers.split(' '));
  rmSync(`${root}/etc/hosts`, { force: true });
  copyFileSync('/etc/hosts', `${root}/etc/hosts`);
}
