/** What the benchmark measures. */

/** Puts a word that no earlier run had into a file of the context, for one run. */
export interface Edit {
  readonly file?: string;
  readonly from: string;
  to(word: string): string;
}

export interface Case {
  readonly name: string;
  readonly edits?: readonly Edit[];
  /** At most so many: a first build has only one, and some take long. */
  readonly runs?: number;
  /** Before each run, the builder loses everything, or all but the base image. */
  readonly builder?: 'empty' | 'cold';
  readonly registryCache?: 'export' | 'import';
  /** The recipe has a lock, which is written beforehand. */
  readonly isLocked?: boolean;
  /** Before each run every file gets a new time, so that all are sent again. */
  readonly resends?: boolean;
  /** In place of the workload's. */
  readonly target?: string;
  /** What else is noted: the size of an image as one tar, or of the binary package, or how many cores were busy. */
  readonly notes?: 'image' | 'package' | 'cores';
  /** An earlier case, of whose time this one is given as a multiple. */
  readonly against?: string;
}

export interface Workload {
  readonly name: string;
  readonly target: string;
  /** The image to unpack beforehand, if the result is an image too. */
  variantBase?(): Promise<string>;
  /** The tool that can do the same job. */
  readonly peer?: 'dalec' | 'blubber' | 'nfpm';
  /** What a person could write by hand for it. */
  readonly dockerfile?: string;
  /** Only the time of `build.steps` counts. */
  readonly timesSteps?: boolean;
  /** Targets to build beforehand, so that their workers exist. */
  readonly warmUp?: readonly string[];
  readonly cases: readonly Case[];
  /** Fills a build context, whose recipe is `recipe.yml`. Returns further flags for buildctl. */
  fill(folder: string): Promise<string[]>;
}

export interface Measure {
  readonly seconds: number;
  readonly note?: string | undefined;
}

export interface Contender {
  readonly name: string;
  /** Undefined where the case is not for this contender. */
  measure(one: Case): Promise<Measure | undefined>;
}
