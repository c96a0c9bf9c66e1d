import { lstatSync, readFileSync, readlinkSync, statSync } from 'node:fs';
import type { System } from '../../system.ts';
import type { Place } from '../../testing/place.ts';
import { runCommand } from './command.ts';

/**
 * The container that the runner is in. A test may check any path, such as one in /proc, and has to be told why one cannot
 * be read. So this asks the kernel itself, and not a `FileReader`, which knows only regular files of a known size.
 */
export function containerPlace(system: System): Place {
  let commands = 0;
  return {
    makeFolder: async (path) => system.files.makeFolder(path),
    run: (command, dir) => runCommand(system, command, dir, commands++),
    read: async (path) => orUnreadable(() => readFileSync(path)),
    stat: async (path, follow) =>
      orUnreadable(() => {
        const stats = (follow ? statSync : lstatSync)(path);
        const target = stats.isSymbolicLink() ? readlinkSync(path) : undefined;
        return { isFolder: stats.isDirectory(), mode: stats.mode, target };
      }),
  };
}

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
