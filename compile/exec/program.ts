import type { Exec, State } from '../../llb/index.ts';
import type { Dictionary } from '../../spec/index.ts';
import type { Compilation } from '../model/build.ts';
import { PROGRAM_DIR, withPaths } from '../model/paths.ts';
import { folderOf, readOnly, unhashed } from './mounts.ts';
import prelude from './prelude.sh';
import { type ProcessOptions, resultOf, runProcess } from './process.ts';
import trust from './trust.sh';

/** A shell program with the files that it reads from its own folder. Recipe text reaches it as data only. */
export interface Program {
  /** The one of `files` to run. */
  readonly main: string;
  readonly files: Dictionary<string>;
}

/** Lies beside every program. */
export const PRELUDE: Dictionary<string> = { 'prelude.sh': withPaths(prelude) };
const TRUST = { 'trust.sh': withPaths(trust) };

export function program(main: string, script: string, beside: Dictionary<string> = {}): Program {
  return { main, files: { ...beside, [main]: script } };
}

export function runProgram(
  build: Compilation,
  root: State,
  { main, files }: Program,
  args: readonly string[],
  options: ProcessOptions,
): Exec {
  const folder = folderOf({ ...files, ...PRELUDE, ...(options.online && TRUST) });
  return runProcess(build, root, ['/bin/sh', `${PROGRAM_DIR}/${main}`, ...args], {
    user: 'root',
    ...options,
    // While the engine waits for a hash, it cannot tell that nothing is cached, and starts the program only when all else is done.
    mounts: { ...options.mounts, [PROGRAM_DIR]: unhashed(build, readOnly(folder)) },
  });
}

/** Runs a program for what it writes to `$out`. */
export function produce(
  build: Compilation,
  root: State,
  maker: Program,
  args: readonly string[],
  options: ProcessOptions,
): State {
  return resultOf((all) => runProgram(build, root, maker, args, all), options);
}
