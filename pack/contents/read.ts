/** Reads a package of any format, whoever made it. Nothing of it is run, and no file is unpacked under its own name. */
import { randomUUID } from 'node:crypto';
import { type FileReader, hashOf, type Span, walk } from '../files/file-system.ts';
import { glibcOf, newestOf } from '../files/glibc.ts';
import { compareText, type Path } from '../files/text.ts';
import type { System } from '../system.ts';
import type { Contents, PackagedFile } from './contents.ts';
import { methodOf } from './decompress.ts';
import { openApk3 } from './formats/apk3.ts';
import { openDeb } from './formats/deb.ts';
import { openEopkg } from './formats/eopkg.ts';
import { openPkginfo } from './formats/pkginfo.ts';
import { openRpm } from './formats/rpm.ts';
import { linkedElf, publicLibraries } from './linking.ts';
import { chunksIn, type Open, type Opened, Unreadable } from './opened.ts';
import { visible } from './text.ts';

/** It needs room in the scratch folder for the unpacked archive, and the program xz, zstd or bzip2 for those methods. */
export async function readContents(system: System, path: Path): Promise<Contents> {
  const { files } = system;
  const scratch = `${system.scratch}/${randomUUID()}`;
  try {
    const file = files.resolve(path);
    const status = file === undefined ? undefined : files.status(file);
    if (!file || status?.kind !== 'file') throw new Unreadable(status ? 'it is no file' : 'there is no such file');
    const open = readerFor(files.read(file, 0, 512) ?? Buffer.alloc(0));
    files.makeFolder(scratch);
    const opened = await open({ ...system, scratch }, { file, start: 0, size: status.size });
    if (!opened.name || !opened.version) throw new Error('it has no name or no version');
    return { path, size: status.size, ...examined(files, opened) };
  } catch (error) {
    const reason = (error as Error).message.trim().replace(/\s*\n\s*/g, '; ');
    // A failed call of the kernel, such as one for a full disk, is no fault of the package.
    const isDamaged = !(error instanceof Unreadable || 'syscall' in (error as Error) || /No space left/.test(reason));
    const message = isDamaged ? `is damaged: ${reason}. Download or build it again` : `cannot be read: ${reason}`;
    throw new Error(visible(`${path} ${message}`), { cause: error });
  } finally {
    files.remove(scratch);
  }
}

function readerFor(head: Buffer): Open {
  const start = head.toString('latin1');
  if (start.startsWith('!<arch>\ndebian-binary')) return openDeb;
  if (start.startsWith('\xed\xab\xee\xdb')) return openRpm;
  if (start.startsWith('PK\x03\x04')) return openEopkg;
  if (methodOf(head) || start.startsWith('ustar', 257)) return openPkginfo;
  if (/^ADB[.dc]/.test(start)) return openApk3;
  throw new Unreadable('it is no deb, rpm, apk, pacman or eopkg package');
}

function examined(files: FileReader, { entries, ...description }: Opened): Omit<Contents, 'path' | 'size'> {
  const sorted = entries.toSorted((a, b) => compareText(a.path, b.path));
  const seen = new Map<Span, Pick<PackagedFile, 'hash' | 'glibc'>>();
  const listed = sorted.map((entry): PackagedFile => {
    const { path, kind, mode, user, group, size, target, capabilities, mark, stored } = entry;
    if (stored && !seen.has(stored)) {
      const elf = linkedElf(files, entry);
      seen.set(stored, { hash: hashOf('sha256', chunksIn(files, stored)), glibc: elf && glibcOf(elf) });
    }
    const { hash, glibc } = (stored && seen.get(stored)) ?? {};
    return { path, kind, mode, user, group, size, target, capabilities, mark, hash, glibc };
  });
  return {
    ...description,
    installedSize: [...seen.keys()].reduce((sum, { size }) => sum + size, 0),
    files: listed,
    glibc: newestOf(listed.map(({ glibc }) => glibc)),
    libraries: publicLibraries(files, sorted),
  };
}

const PACKAGE = /(\.[ud]?deb|(?<!\.(no)?src)\.rpm|\.apk|\.pkg\.tar(\.(gz|xz|zst|bz2))?|(?<!\.delta)\.eopkg)$/;

/** The paths of the packages in a folder and below it, by their names. Source packages and deltas are left out. */
export function packagesBelow(files: FileReader, folder: Path): Path[] {
  return [...walk(files, folder)]
    .filter(({ path, kind }) => kind !== 'folder' && PACKAGE.test(path))
    .map(({ path }) => `${folder.replace(/\/$/, '')}/${path}`);
}
