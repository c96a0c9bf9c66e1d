import { lstatSync, mkdirSync, readFileSync, readlinkSync, statSync } from 'node:fs';
import type { Command } from '../../compile/testing/job.ts';
import { type Ran, runCommand } from './command.ts';

/** Where the actions of a test happen. A string in place of a file says what was found instead, such as `absent`. */
export interface Place {
  makeFolder(path: string): Promise<void>;
  run(command: Command, dir: string): Promise<Ran>;
  read(path: string): Promise<Buffer | string>;
  stat(path: string, follow: boolean): Promise<Status | string>;
}

export interface Status {
  readonly isFolder: boolean;
  readonly mode: number;
  /** Set for a symbolic link. */
  readonly target: string | undefined;
}

/** What a place throws when it can do nothing more. */
export class PlaceLost extends Error {}

export const thisContainer: Place = {
  makeFolder: async (path) => void mkdirSync(path, { recursive: true }),
  run: runCommand,
  read: async (path) => orUnreadable(() => readFileSync(path)),
  stat: async (path, follow) =>
    orUnreadable(() => {
      const stats = (follow ? statSync : lstatSync)(path);
      const target = stats.isSymbolicLink() ? readlinkSync(path) : undefined;
      return { isFolder: stats.isDirectory(), mode: stats.mode, target };
    }),
};

/** What keeps a file from being read is the test's finding. Any other error is the runner's own. */
function orUnreadable<T>(read: () => T): T | string {
  try {
    return read();
  } catch (error) {
    const { code, message, syscall } = error as NodeJS.ErrnoException;
    if (!syscall && code !== 'ERR_FS_FILE_TOO_LARGE') throw error;
    return code === 'ENOENT' || code === 'ENOTDIR' ? 'absent' : message;
  }
}
