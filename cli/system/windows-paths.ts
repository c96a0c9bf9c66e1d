/** `pack/` computes with POSIX paths. On Windows it gets them with the drive as the first folder: `/C:/Users`. */
import { win32 } from 'node:path';
import type { FileReader } from '../../pack/index.ts';

export function withPosixPaths(files: FileReader): FileReader {
  return {
    status: (path) => files.status(toWindows(path)),
    list: (path) => files.list(toWindows(path)),
    target: (path) => files.target(toWindows(path))?.replaceAll('\\', '/'),
    read: (path, ...range) => files.read(toWindows(path), ...range),
    chunks: (path, ...range) => files.chunks(toWindows(path), ...range),
    resolve(path) {
      const real = files.resolve(toWindows(path));
      return real && toPosix(real);
    },
  };
}

/** Windows knows no executable files, so buildx sends every file as one. */
export function asSentFromWindows(files: FileReader): FileReader {
  return {
    ...files,
    status(path) {
      const status = files.status(path);
      return status && { ...status, mode: (status.mode | 0o111) & 0o755 };
    },
  };
}

/** Takes an absolute path. The root of a share, `\\server\share`, becomes one folder too. */
export function toPosix(path: string): string {
  const { root } = win32.parse(path);
  return ['', root.replace(/\\$/, ''), ...path.slice(root.length).split('\\').filter(Boolean)].join('/');
}

/** The last drive counts, as git's `C:/…` in a worktree's `.git` is no absolute path to POSIX. Above a drive there is nothing. */
function toWindows(path: string): string {
  const parts = path.split('/');
  const start = parts.findLastIndex((part) => /^[a-z]:$|^\\\\/i.test(part));
  return start < 0 ? '' : `${parts[start]}\\${parts.slice(start + 1).join('\\')}`;
}
