import type { Location, StepFields } from '../../spec/index.ts';
import type { Patched } from './patches.ts';
import type { Tree } from './tree.ts';
import type { Trees } from './trees.ts';

/** What the build folder holds before the first step. */
export interface Prepared {
  /** The sources as they were fetched. */
  readonly pristine: Trees;
  /** Those that have patches, after these. */
  readonly patches: ReadonlyMap<string, Patched>;
  /** All of them after their patches and `prepare`. */
  readonly patched: Trees;
  readonly generated: Generated;
}

export interface Generated {
  /** What the generators made, each with its path in the build folder. That may be a source's. */
  readonly trees: readonly (readonly [dest: string, tree: Tree])[];
  /** The paths of the patched sources that give way to `trees`. Any other path that is in both is in `rewritten`. */
  readonly replaced: readonly (readonly [source: string, path: string])[];
  /** The parts of `trees` that install scripts may have written over files of the sources. */
  readonly rewritten: readonly (readonly [dest: string, tree: Tree])[];
  /** Shell text that is sourced in the build folder before each step, to point the tools at `trees`. */
  readonly setup: readonly string[];
  readonly installations: readonly Installation[];
}

/** A step that runs before the recipe's own. */
export interface Installation {
  readonly label: string;
  readonly step: StepFields;
  readonly at: Location | undefined;
}
