import { type ChildProcess, spawn } from 'node:child_process';
import { constants } from 'node:os';
import { basename } from 'node:path';
import { Failure } from '../failure.ts';
import { interruptedStatus, interruption } from './interruption.ts';

export type Argv = readonly [program: string, ...args: string[]];

export interface RunOptions {
  /** Added to this process's environment; `undefined` removes a variable. */
  env?: NodeJS.ProcessEnv;
  cwd?: string;
  stdin?: string | Buffer;
  timeoutMs?: number;
  /** Runs the program so that none of its processes or mounts can outlive this process. Needs root to take effect. */
  confined?: boolean;
}

export interface Outcome {
  status: number;
  stdout: string;
  stderr: string;
}

/** In its own PID and mount namespace, whatever a program starts or mounts ends with it. */
export const ownNamespaces: Argv = ['unshare', '--pid', '--mount-proc', '--propagation=slave', '--kill-child'];

// A search of PATH that passes a folder which the user may not read ends in EACCES.
const notInstalled = ['ENOENT', 'EACCES'];

export function isRoot(): boolean {
  return process.getuid?.() === 0;
}

/** Runs a program and collects its output, whatever its status. A missing program has status 127, as in a shell. */
export async function tryRun(argv: Argv, options: RunOptions = {}): Promise<Outcome> {
  interruption.throwIfAborted();
  const confined = options.confined && isRoot();
  const [program, ...args] = confined ? ['setpriv', '--pdeathsig=KILL', ...ownNamespaces, ...argv] : argv;
  const child = spawn(program, args, {
    env: { ...process.env, ...options.env },
    cwd: options.cwd,
  });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text: string) => {
      output[stream] += text;
    });
  }
  // A program may exit without reading its input; its status tells what matters.
  child.stdin.on('error', () => {}).end(options.stdin);
  // spawn's own timeout would keep this process alive after a failure to start.
  const timer = options.timeoutMs ? setTimeout(() => child.kill(), options.timeoutMs) : undefined;
  // unshare ignores every signal that it can.
  const status = await ended(child, confined ? 'SIGKILL' : 'SIGTERM').finally(() => clearTimeout(timer));
  return status === undefined
    ? { status: 127, stdout: '', stderr: `${program} is not installed` }
    : { status, ...output };
}

/** Runs a program that must succeed, and returns its standard output. */
export async function run(argv: Argv, options: RunOptions = {}): Promise<string> {
  const { status, stdout, stderr } = await tryRun(argv, options);
  if (status === 0) return stdout;
  throw new Failure(`${basename(argv[0])} failed with status ${status}:\n${lastLines(stderr || stdout)}`);
}

export interface ForegroundOptions {
  readonly stdout?: 'inherit' | 'ignore' | undefined;
  /** Asks the program to end, as Ctrl-C does. */
  readonly stop?: AbortSignal;
}

/** Hands the terminal to a program, and returns its status. */
export async function runInForeground(
  [program, ...args]: Argv,
  env: NodeJS.ProcessEnv,
  { stdout = 'inherit', stop }: ForegroundOptions = {},
): Promise<number> {
  interruption.throwIfAborted();
  const child = spawn(program, args, { env: { ...process.env, ...env }, stdio: ['inherit', stdout, 'inherit'] });
  stop?.addEventListener('abort', () => child.kill());
  const status = await ended(child, 'SIGTERM');
  if (status === undefined) throw new Failure(`${program} is not installed`);
  return status;
}

/** Runs a program to its end, even once the user has asked the command to end. Whether it succeeds does not matter. */
export async function cleanUp([program, ...args]: Argv, env: NodeJS.ProcessEnv): Promise<void> {
  const succeeds = (): Promise<boolean> =>
    new Promise((resolve) => {
      const child = spawn(program, args, {
        env: { ...process.env, ...env },
        stdio: 'ignore',
        detached: true,
        windowsHide: true,
      });
      child.on('error', () => resolve(false)).on('close', (status) => resolve(status === 0));
    });
  // It gets a process group of its own, but a Ctrl-C in the moment before that still ends it.
  if (!(await succeeds())) await succeeds();
}

export function lastLines(text: string, count = 20): string {
  return text.trimEnd().split('\n').slice(-count).join('\n');
}

async function ended(child: ChildProcess, stopSignal: NodeJS.Signals): Promise<number | undefined> {
  // On Windows the console has sent Ctrl-C to the program too, and any signal would end it before it has cleaned up.
  const stop = (): boolean => (process.platform === 'win32' && Boolean(interruptedStatus())) || child.kill(stopSignal);
  interruption.addEventListener('abort', stop);
  const status = await new Promise<number | undefined>((resolve, reject) => {
    child.on('error', (error: NodeJS.ErrnoException) =>
      notInstalled.includes(error.code ?? '') ? resolve(undefined) : reject(error),
    );
    child.on('close', (code, signal) => resolve(signal ? 128 + constants.signals[signal] : (code ?? 1)));
  }).finally(() => interruption.removeEventListener('abort', stop));
  interruption.throwIfAborted();
  return status;
}
