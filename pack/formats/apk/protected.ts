/** apk keeps edited files by folder: in /etc, and in those that a list in `protected_paths.d` names. */
import { unique } from '../../collections.ts';
import { configurationFolder } from '../../files/system-folders.ts';
import { fileOf, folderOf, type Member } from '../../files/tar.ts';
import type { Listed } from '../../staging/file-list.ts';

const FOLDERS = ['etc', 'etc/apk', 'etc/apk/protected_paths.d'];

/** The list for a package's configuration files outside /etc, with the folders above it. apk reads it at the next upgrade. */
export function protectedPaths(name: string, files: readonly Listed[], time: number): Member[] {
  const folders = unique(files.flatMap((one) => (one.category === 'config' && configurationFolder(one.path)) || []));
  // Each line is a pattern for fnmatch(3).
  const lines = folders
    .filter((path) => path !== '/etc')
    .map((path) => `+${path.slice(1).replace(/[\\*?[]/g, '\\$&')}\n`);
  if (lines.length === 0) return [];
  const list = fileOf(`${FOLDERS.at(-1)}/tinsmith-${name}.list`, lines.join(''), time);
  return [...FOLDERS.map((path) => folderOf(path, time)), list];
}
