/** What the runner gives a job: the files and the programs of its container. */
import type { Chunks, FileSystem } from './files/file-system.ts';
import { bytesOf, type Path, textOf } from './files/text.ts';

export interface System {
  readonly files: FileSystem;
  /** An empty folder, which is gone when the job ends. */
  readonly scratch: Path;
  /** Set for a job that has files from its last run. */
  readonly memo?: Memo | undefined;
  readonly cores: number;
  /** The container's variables. */
  readonly env: Readonly<Record<string, string | undefined>>;
  /** Whether the container has a program of this name. */
  has(program: string): boolean;
  /** The file of that program. */
  find(program: string): Path | undefined;
  /** Runs a program to its end. One that cannot be started has the status 127. */
  run(command: readonly string[], options?: RunOptions): Promise<Ran>;
  /** Adds a line to the build's log. */
  log(line: string): void;
}

/** A folder that one job has to itself, and gets again in the next build. */
export interface Memo {
  /** The path for a file of this name. When the job ends, all files for which it has not asked are removed. */
  keep(name: string): Path;
}

export interface RunOptions {
  readonly folder?: Path | undefined;
  /** Beside the container's. The locale is C unless this sets another. */
  readonly env?: Readonly<Record<string, string>> | undefined;
  readonly input?: Chunks | undefined;
  /** A file for its standard output, or the build's log for both of its outputs. */
  readonly output?: { readonly file: Path } | 'log' | undefined;
}

export interface Ran {
  readonly status: number;
  readonly output: Buffer;
  readonly errors: string;
}

/**
 * What a job throws to name one of the failures that `compile/` has declared for it, each with a message and a line.
 * The details go to the log.
 */
export class Failure extends Error {
  readonly failure: string;

  constructor(failure: string, details = '') {
    super(details);
    this.failure = failure;
  }
}

/** Runs a program that has to succeed, and returns what it printed. `failure` is the name to throw if it does not. */
export async function outputOf(
  system: System,
  command: readonly string[],
  { failure, ...options }: RunOptions & { readonly failure?: string } = {},
): Promise<string> {
  const { status, output, errors } = await system.run(command, options);
  if (status === 0) return textOf(output);
  const details = errors.trim() || `${command[0]} failed with status ${status}`;
  throw failure ? new Failure(failure, details) : new Error(details);
}

/**
 * Gives a program any number of operands, on every core, and `atOnce` of them in each call. xargs passes them, as
 * Node.js can pass only UTF-8 and knows nothing of the limit of a command line.
 */
export async function runOnEach(
  system: System,
  command: readonly string[],
  operands: readonly string[],
  { atOnce = Math.ceil(operands.length / system.cores), failure }: { atOnce?: number; failure?: string } = {},
): Promise<void> {
  if (operands.length === 0) return;
  const input = [bytesOf(operands.join('\0'))];
  await outputOf(system, ['xargs', '-0', '-n', `${atOnce}`, '-P', `${system.cores}`, ...command], { input, failure });
}
