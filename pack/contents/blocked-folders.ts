/**
 * Finds the links of an rpm that its next release cannot replace with a folder. dnf looks for conflicts before any script
 * has moved the link, and so takes a file in the new folder for the one of its name behind the link.
 */
import { posix } from 'node:path';
import { merged } from '../files/merged-usr.ts';
import type { Path } from '../files/text.ts';
import type { Contents, PackagedFile } from './contents.ts';
import type { Pair } from './pairs.ts';

type Files = ReadonlyMap<Path, PackagedFile>;

const MOST_LINKS = 40;

/** `twin` is the first file behind the link that has a conflict. */
export function blockedFolders({ older, newer, olderSiblings, newerSiblings }: Pair): { path: Path; twin: Path }[] {
  if (older?.format !== 'rpm' || newer?.format !== 'rpm') return [];
  const [before, after] = [filesIn([...olderSiblings, older]), filesIn([...newerSiblings, newer])];
  return newer.files.flatMap(({ path, kind }) => {
    const target = kind === 'folder' && before.get(merged(path))?.kind === 'link' && realPath(before, path);
    if (!target || before.get(target)?.kind !== 'folder') return [];
    for (const file of newer.files) {
      const twin = file.path.startsWith(`${path}/`) && after.get(target + file.path.slice(path.length));
      if (twin && conflict(file, twin)) return { path, twin: twin.path };
    }
    return [];
  });
}

function filesIn(packages: readonly Contents[]): Files {
  return new Map(packages.flatMap(({ files }) => files.map((one) => [merged(one.path), one] as const)));
}

/** Follows the packaged links in every part of a path. Undefined if they form a circle. */
function realPath(files: Files, path: Path): Path | undefined {
  let [real, links] = ['/', 0];
  const names = path.split('/');
  while (names.length > 0) {
    const next = merged(posix.join(real, names.shift() ?? ''));
    const { target } = files.get(next) ?? {};
    if (!target) real = next;
    else if (++links > MOST_LINKS) return undefined;
    else {
      if (target.startsWith('/')) real = '/';
      names.unshift(...target.split('/'));
    }
  }
  return real;
}

/** As rpm's `rpmfilesCompare` judges two files at one path. */
function conflict(a: PackagedFile, b: PackagedFile): boolean {
  const keys = ['kind', 'mode', 'user', 'group', 'target', 'hash'] as const;
  return a.mark !== 'ghost' && b.mark !== 'ghost' && keys.some((key) => a[key] !== b[key]);
}
