import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { inject } from 'vitest';

/** What the global set-up hands to the test files. */
interface Suite {
  /** The frontend image under test, by a name that all engines resolve. */
  frontend: string;
  /** Removed when the run ends. */
  scratch: string;
  dockerEnv: Record<string, string>;
  otherDockerEnv: Record<string, string>;
  buildctl: string;
}

declare module 'vitest' {
  interface ProvidedContext {
    suite: Suite;
  }
}

export const suite: Suite = inject('suite');

/** A new empty folder that lasts until the run ends. */
export function scratchFolder(prefix = 'tmp'): Promise<string> {
  return mkdtemp(join(suite.scratch, `${prefix}-`));
}
