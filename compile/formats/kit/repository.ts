import type { State } from '../../../llb/index.ts';
import type { Dictionary } from '../../../spec/index.ts';
import { writable } from '../../exec/mounts.ts';
import { program, runProgram } from '../../exec/program.ts';
import { type Build, buildTime } from '../../model/build.ts';

/** The kind of repository that a package manager reads. */
export interface RepositoryFormat {
  /** The packages with their index. */
  index(build: Build, indexing: Indexing): State | Promise<State>;
  /** The files whose signatures vouch for the rest. */
  manifests(build: Build): readonly string[];
  /** How the worker's package manager gets what other recipes built. Undefined where it cannot read the format. */
  readonly local: LocalFormat | undefined;
}

export interface Indexing {
  /** A worker with the tool `indexing`. */
  readonly tools: State;
  readonly packages: State;
  /** The line in the progress display. */
  readonly name: string;
}

interface LocalFormat {
  /** What is mounted as `LOCAL_REPOSITORY`. */
  index(build: Build, indexing: Indexing): State;
  /** The files, by path, that make the package manager prefer that to the distro. */
  readonly config: Dictionary<string>;
}

export const LOCAL_LABEL = 'tinsmith-local';
export const REPOSITORY_DIR = '/repository';

/** Runs a shell program that writes the index of the folder in which it starts. */
export function runIndexer(
  build: Build,
  { tools, packages, name }: Indexing,
  script: string,
  ...args: string[]
): State {
  return runProgram(build, tools, program('index.sh', script), args, {
    name,
    dir: REPOSITORY_DIR,
    env: { SOURCE_DATE_EPOCH: String(buildTime(build.options)) },
    mounts: { [REPOSITORY_DIR]: writable(packages) },
  }).mount(REPOSITORY_DIR);
}
