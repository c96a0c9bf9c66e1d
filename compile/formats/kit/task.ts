/**
 * Typed code of a format that runs inside the build, for what no tool of the worker does. A task does its I/O through a
 * `Workshop`, which the runner gives it.
 *
 * A file's name need not be UTF-8. So in a task every string is **bytes**, one in each character: its job arrives that
 * way, and the workshop reads and writes that way.
 */
import type { Exec, State } from '../../../llb/index.ts';
import type { Compression } from '../../../spec/index.ts';
import type { ProcessOptions } from '../../exec/process.ts';
import { runRunner } from '../../exec/runner.ts';
import type { Compilation } from '../../model/build.ts';

export interface Task<Job extends object> {
  readonly name: string;
  /** Resolves to the name of its failure, if any. */
  run(job: Job, shop: Workshop): Promise<string | undefined>;
}

export interface TaskJob {
  readonly task: string;
  readonly job: object;
}

export type Chunks = Iterable<Buffer>;

/** What `write` passes its data through: zlib at this level, as one member of a gzip file, or a program of the worker. */
export type Filter = { readonly gzip: number } | { readonly command: readonly string[] };

export interface Workshop {
  /** Empty if there is no such file. */
  text(path: string): string;
  chunks(path: string, start?: number, length?: number): Chunks;
  size(path: string): number;
  /** Those below the folder, by their path from there, in order. */
  files(folder: string): string[];
  /** These two make the folders that they need. */
  write(path: string, data: string | Chunks, filter?: Filter): Promise<void>;
  move(from: string, to: string): void;
  /** Runs a program of the worker, and returns what it printed. */
  run(command: readonly string[]): string;
}

export function bytes(text: string): Buffer {
  return Buffer.from(text, 'latin1');
}

/** Each gives the same bytes on any number of cores. */
export function compressor({ method, level }: Compression): Filter | undefined {
  switch (method) {
    case 'gzip':
      return { gzip: level };
    case 'zstd':
      return { command: ['zstd', '--quiet', `-${level}`, '--threads=0'] };
    case 'xz':
      // With one thread, it would write other bytes.
      return { command: ['sh', '-c', 'exec xz "$0" --threads=$(($(nproc) + 1))', `-${level}`] };
    case 'none':
      return undefined;
  }
}

export function runTask<Job extends object>(
  build: Compilation,
  worker: State,
  { name }: Task<Job>,
  job: Job,
  options: ProcessOptions,
): Exec {
  const given: TaskJob = { task: name, job };
  return runRunner(build, worker, 'task', given, {
    ...options,
    env: { ...options.env, PATH: worker.env?.PATH ?? '/usr/bin:/bin' },
  });
}
