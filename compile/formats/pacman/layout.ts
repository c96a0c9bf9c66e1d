/** Arch has one folder for programs and one for libraries. The others are links, which no package may have as folders. */
import { posix } from 'node:path';
import type { Check } from '../../packages/audit/check.ts';
import type { Listed } from '../../packages/staging/file-list.ts';

const [PROGRAMS, LIBRARIES] = [
  ['/bin', '/sbin', '/usr/sbin'],
  ['/lib', '/lib64', '/usr/lib64'],
] as const;

function moved(path: string): string {
  const below = (folders: readonly string[]): string | undefined =>
    folders.find((one) => `${path}/`.startsWith(`${one}/`));
  const [program, library] = [below(PROGRAMS), below(LIBRARIES)];
  if (program) return `/usr/bin${path.slice(program.length)}`;
  return library ? `/usr/lib${path.slice(library.length)}` : path;
}

/** A relative link that is moved still leads where it did. */
export function onArch({ path, kind, target }: Listed): Pick<Listed, 'path' | 'target'> {
  const place = moved(path);
  if (kind !== 'link' || place === path || posix.isAbsolute(target)) return { path: place, target };
  return {
    path: place,
    target: posix.relative(posix.dirname(place), moved(posix.resolve(posix.dirname(path), target))) || '.',
  };
}

export const movedOntoAnother: Check = {
  name: undefined,
  message: 'these are one path on Arch, where /usr/sbin is /usr/bin and /usr/lib64 is /usr/lib: keep one',
  finds({ path, kind }, { installedAt }) {
    const twin = /^(\/usr)?\/(sbin|lib64)\//.test(path) && kind !== 'folder' && installedAt(moved(path));
    return twin ? `and ${twin.path}` : false;
  },
};
