import type { Mount, State } from '../../../llb/index.ts';
import type { Location } from '../../../spec/index.ts';
import archiveScript from '../../packages/archive.sh';
import substituteAwk from './substitute.awk';

/** What a format gets to build the user's own packaging with. */
export interface Materials {
  readonly toolbox: State;
  readonly mounts: Record<string, Mount>;
  readonly at: Location | undefined;
  /** The toolbox with the build dependencies that a file of this state lists. */
  builder(needs: State): Promise<State>;
}

export interface OwnPackages {
  readonly binary: State;
  readonly source: State;
}

/** `/in/tree` has the patched sources, `/in/packaging` the user's files, and `/in/arguments` a file for each argument. */
export function mountsFor(sources: State, root: string, packaging: State, args: State): Record<string, Mount> {
  return {
    '/in/tree': { type: 'bind', from: sources, path: root },
    '/in/packaging': { type: 'bind', from: packaging },
    '/in/arguments': { type: 'bind', from: args },
  };
}

/** What both formats' programs call. */
export const sharedFiles = { 'archive.sh': archiveScript, 'substitute.awk': substituteAwk };
