/** The project's folder as nFPM sees it, which includes what git ignores. */
import { lstatSync, readdirSync, readFileSync, statSync } from 'node:fs';
import nativePaths, { join, posix } from 'node:path';
import { decodeText } from '../../../spec/index.ts';
import { hasCode } from '../../system/error-codes.ts';

export interface Found {
  readonly path: string;
  readonly kind: 'file' | 'folder' | 'link';
  readonly mode: number;
}

export interface Files {
  /** The path from the project's folder. Undefined if it leads out of that. */
  inside(path: string): string | undefined;
  read(path: string): string | undefined;
  /** The path itself and all below it. */
  walk(path: string): Found[];
}

export function filesOf(folder: string, paths = nativePaths): Files {
  const walk = (path: string): Found[] => {
    const stats = unlessAbsent(() => lstatSync(join(folder, path)));
    if (!stats) return [];
    const kind = stats.isDirectory() ? 'folder' : stats.isSymbolicLink() ? 'link' : 'file';
    const names = kind === 'folder' ? readdirSync(join(folder, path)).sort() : [];
    // On Windows, Node.js gives no folder the right to be entered. Go, and so nFPM, gives it to all.
    const mode = (stats.mode & 0o777) | (kind === 'folder' && paths.sep === '\\' ? 0o111 : 0);
    return [{ path, kind, mode }, ...names.flatMap((name) => walk(posix.join(path, name)))];
  };
  return {
    walk,
    inside(given) {
      const way = paths.isAbsolute(given) ? paths.relative(folder, given) : given;
      const path = posix.normalize(way.replaceAll(paths.sep, '/'));
      // On Windows, the way to another drive is an absolute path.
      return paths.isAbsolute(way) || /^\.\.(\/|$)/.test(path) ? undefined : path.replace(/\/$/, '');
    },
    read: (path) =>
      unlessAbsent(() =>
        statSync(join(folder, path)).isFile() ? decodeText(readFileSync(join(folder, path))) : undefined,
      ),
  };
}

function unlessAbsent<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR')) return undefined;
    throw error;
  }
}
