/** The files of this machine. */
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { type Chunks, type FileSystem, joined, type Kind } from '../files/file-system.ts';
import { bytesOf, compareText, isUtf8, type Path, textOf } from '../files/text.ts';

const CHUNK = 1 << 20;
const ABSENCES = ['ENOENT', 'ENOTDIR', 'ELOOP', 'EINVAL', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE'];

export const disk: FileSystem = {
  status(path) {
    const stats = ifThere(() => fs.lstatSync(real(path), { throwIfNoEntry: false }));
    if (!stats) return undefined;
    // An overlay's inode numbers do not fit into a double.
    const exact = stats.isFile() && stats.nlink > 1 ? fs.lstatSync(real(path), { bigint: true }) : undefined;
    const { mode, uid, gid, size, mtimeMs, ctimeMs } = stats;
    const inode = exact && `${exact.dev}:${exact.ino}`;
    const [time, changeTime] = [mtimeMs / 1000, ctimeMs / 1000];
    return { kind: kindOf(stats), mode: mode & 0o7777, uid, gid, size, time, changeTime, inode };
  },
  list: (folder) =>
    (ifThere(() => fs.readdirSync(real(folder), { encoding: 'latin1', withFileTypes: true })) ?? [])
      .map((entry) => ({ name: textOf(Buffer.from(entry.name, 'latin1')), kind: kindOf(entry) }))
      .sort((a, b) => compareText(a.name, b.name)),
  target: (link) => ifThere(() => textOf(fs.readlinkSync(real(link), 'buffer'))),
  resolve: (path) => ifThere(() => textOf(fs.realpathSync.native(real(path), 'buffer'))),
  read(path, start = 0, length = Number.POSITIVE_INFINITY) {
    const stats = ifThere(() => fs.statSync(real(path), { throwIfNoEntry: false }));
    if (!stats?.isFile()) return undefined;
    const size = Math.min(length, stats.size - start);
    // As one chunk, so that the bytes are not in memory twice. The kernel may still give fewer at once.
    const [first = Buffer.alloc(0), ...more] = chunks(path, start, size, size);
    return more.length > 0 ? Buffer.concat([first, ...more]) : first;
  },
  chunks,
  write(path, data) {
    disk.makeFolder(dirname(path));
    withOpen(path, 'w', (file) => writeAll(file, typeof data === 'string' ? [bytesOf(data)] : data));
  },
  append: (path, data) => withOpen(path, 'a', (file) => writeAll(file, data)),
  overwrite: (path, start, data) => withOpen(path, 'r+', (file) => fs.writeSync(file, data, 0, data.length, start)),
  copy: (from, to) => fs.copyFileSync(real(from), real(to), fs.constants.COPYFILE_EXCL | fs.constants.COPYFILE_FICLONE),
  makeFolder: (path) => void fs.mkdirSync(real(path), { recursive: true }),
  hardLink: (existing, path) => fs.linkSync(real(existing), real(path)),
  symlink: (target, path) => fs.symlinkSync(real(target), real(path)),
  move: (from, to) => fs.renameSync(real(from), real(to)),
  remove: (path) => fs.rmSync(real(path), { recursive: true, force: true }),
  setMode: (path, mode) => fs.chmodSync(real(path), mode),
  setOwner: (path, uid, gid) => fs.lchownSync(real(path), uid, gid),
  setTime: (path, time) => fs.lutimesSync(real(path), time, time),
};

function real(path: Path): fs.PathLike {
  return isUtf8(path) ? path : bytesOf(path);
}

function kindOf(entry: fs.Stats | fs.Dirent): Kind {
  if (entry.isFile()) return 'file';
  if (entry.isDirectory()) return 'folder';
  if (entry.isSymbolicLink()) return 'link';
  return entry.isFIFO() ? 'pipe' : 'special';
}

function* chunks(path: Path, start = 0, length?: number, most = CHUNK): Chunks {
  const descriptor = fs.openSync(real(path), 'r');
  try {
    const end = length === undefined ? fs.fstatSync(descriptor).size : start + length;
    for (let position = start; position < end; ) {
      const chunk = Buffer.allocUnsafe(Math.min(most, end - position));
      const count = fs.readSync(descriptor, chunk, 0, chunk.length, position);
      if (count === 0) return;
      position += count;
      yield chunk.subarray(0, count);
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

function writeAll(descriptor: number, data: Chunks): void {
  for (const chunk of joined(data)) fs.writeFileSync(descriptor, chunk);
}

function withOpen(path: Path, flags: string, use: (descriptor: number) => void): void {
  const descriptor = fs.openSync(real(path), flags);
  try {
    use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function ifThere<Value>(action: () => Value): Value | undefined {
  try {
    return action();
  } catch (error) {
    if (ABSENCES.includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}
