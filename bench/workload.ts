/** What the benchmark measures. */
import type { Dictionary } from '../spec/index.ts';

/** Puts a word that no earlier run had into a file of the context, for one run. */
export interface Edit {
  /** By default the contender's recipe. */
  readonly file?: string;
  readonly from: string;
  to(word: string): string;
}

/** The size of an image as one tar, of the binary packages, or of what the client sent, or how many cores were busy. */
export type Note = 'image' | 'packages' | 'sent' | 'cores';

export interface Case {
  readonly name: string;
  readonly edits?: readonly Edit[];
  /** Before each run, the builder loses everything, or all but the base image. Any other case gets one run to warm up. */
  readonly builder?: 'empty' | 'cold';
  /** A target that is built before each run, outside its time. */
  readonly after?: string;
  /** The case is measured only once. */
  readonly isOnce?: boolean;
  readonly registryCache?: 'export' | 'import';
  /** The recipe has a lock, which is written beforehand. */
  readonly isLocked?: boolean;
  /** Tinsmith is told which files of the context to send. */
  readonly sends?: 'all' | 'changed';
  /** Tinsmith builds through `tinsmith build`, and not through the engine's own client. */
  readonly usesCommand?: boolean;
  /** In place of the workload's. */
  readonly target?: string;
  readonly notes?: readonly Note[];
}

/** Two cases that take turns. The time of the second is also given as a multiple of the first's. */
export type Pair = readonly [Case, Case];

export interface Inputs {
  readonly args?: Dictionary<string>;
  /** The file of each secret, by its id. */
  readonly secrets?: Dictionary<string>;
}

/** The folders of a workload. All contenders use the same, so that they see the same files with the same times. */
export interface Folders {
  /** The build context, whose recipe is `recipe.yml`. */
  readonly context: string;
  /** Where a build puts its result. */
  readonly out: string;
  /** Holds the other two, and whatever has to stay outside the context. */
  readonly home: string;
}

export interface Workload {
  readonly name: string;
  readonly target: string;
  /** The image to unpack beforehand, if the result is an image too. */
  variantBase?(): Promise<string>;
  /** The frontend that reads the same recipe. */
  readonly peer?: 'dalec' | 'blubber';
  /** What a person could write by hand for it. */
  readonly dockerfile?: string;
  /** What does the same job without an engine. */
  onMachine?(folders: Folders): Promise<Contender>;
  /** Only the time of `build.steps` counts. */
  readonly timesSteps?: boolean;
  readonly cases: readonly (Case | Pair)[];
  fill(folders: Folders): Promise<Inputs>;
  /** Makes what the cases need from builds by this Tinsmith. */
  prepare?(folders: Folders, build: (one: Case) => Promise<unknown>): Promise<void>;
}

export interface Contender {
  readonly name: string;
  /** The file of the context that it reads in place of `recipe.yml`. */
  readonly recipe?: string;
  /** Its `NAME:TAG` in the suite's registry, for a case with a registry cache. */
  readonly cache?: string;
  /** True for a case that it cannot do. */
  skips?(one: Case): boolean;
  /** Builds into `out`, and returns what it printed of its progress. */
  build(one: Case): Promise<string>;
}

export interface Measure {
  readonly seconds: number;
  readonly notes: readonly string[];
}
