import { mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, inject } from 'vitest';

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

// Each test file loads this module anew. Together, their disks and engines would take over ten gigabytes.
const folders: string[] = [];
afterAll(() => Promise.all(folders.map((folder) => rm(folder, { recursive: true, force: true }))));

/** A new empty folder that lasts until the tests of this file have ended. */
export async function scratchFolder(prefix = 'tmp'): Promise<string> {
  const folder = await mkdtemp(join(suite.scratch, `${prefix}-`));
  folders.push(folder);
  return folder;
}
