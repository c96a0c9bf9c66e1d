/** The one interface through which a job touches files. runner/disk.ts implements it. */
import { createHash } from 'node:crypto';
import { bytesOf, type Path, textOf } from './text.ts';

export type Kind = 'file' | 'folder' | 'link' | 'pipe' | 'special';

export interface Status {
  readonly kind: Kind;
  /** The permissions, with the set-id and sticky bits. */
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
  readonly size: number;
  /** When its contents changed, in seconds since 1970. */
  readonly time: number;
  /** Its ctime, in the same unit. The kernel sets that at every change, also of a mode or an attribute. */
  readonly changeTime: number;
  /** Set on a file that has several names, and the same for each of them. */
  readonly inode: string | undefined;
}

/** A file's contents in pieces, so that memory does not grow with its size. */
export type Chunks = Iterable<Buffer>;

/** A part of a file, such as a member of an archive. */
export interface Span {
  readonly file: Path;
  readonly start: number;
  readonly size: number;
}

/** A path that is not there gives undefined, or an empty list. */
export interface FileReader {
  /** Of a link itself, and not of what it leads to. */
  status(path: Path): Status | undefined;
  /** In order of name. */
  list(folder: Path): { readonly name: Path; readonly kind: Kind }[];
  /** Undefined for what is no link. */
  target(link: Path): Path | undefined;
  /** The path with every link followed. */
  resolve(path: Path): Path | undefined;
  /** A regular file, or a link to one: all of it, or at most `length` bytes from `start`. */
  read(path: Path, start?: number, length?: number): Buffer | undefined;
  /** The same in pieces. The file must be there. */
  chunks(path: Path, start?: number, length?: number): Chunks;
}

export interface FileSystem extends FileReader {
  /** Makes the folders above the file. A file that is there keeps its mode and its other names. */
  write(path: Path, data: string | Chunks): void;
  append(path: Path, data: Chunks): void;
  /** Changes bytes in the middle of a file. */
  overwrite(path: Path, start: number, data: Buffer): void;
  /** Copies one file, with its mode, to a path that is not taken. */
  copy(from: Path, to: Path): void;
  /** With the folders above it. */
  makeFolder(path: Path): void;
  hardLink(existing: Path, path: Path): void;
  symlink(target: Path, path: Path): void;
  move(from: Path, to: Path): void;
  /** With all that it holds, if it is there. */
  remove(path: Path): void;
  setMode(path: Path, mode: number): void;
  /** Of a link itself, and not of what it leads to. */
  setOwner(path: Path, uid: number, gid: number): void;
  /** Of a link itself, and not of what it leads to. */
  setTime(path: Path, time: number): void;
}

/** Empty if there is no such file. */
export function readText(files: FileReader, path: Path): string {
  return textOf(files.read(path) ?? Buffer.alloc(0));
}

/** Those that are not empty. */
export function readLines(files: FileReader, path: Path): string[] {
  return readText(files, path).split('\n').filter(Boolean);
}

/** Reads what an earlier job wrote. */
export function readJson<Value>(files: FileReader, path: Path): Value {
  return JSON.parse(Buffer.concat([...files.chunks(path)]).toString()) as Value;
}

export interface Found {
  /** From the folder that is walked. */
  readonly path: Path;
  readonly kind: Kind;
}

/** All below a folder, in order of name, and each folder before what it holds. It follows no link. */
export function* walk(files: FileReader, folder: Path, isSkipped?: (found: Found) => boolean): Iterable<Found> {
  function* below(prefix: Path): Iterable<Found> {
    for (const { name, kind } of files.list(`${folder}/${prefix}`)) {
      const found = { path: prefix + name, kind };
      if (isSkipped?.(found)) continue;
      yield found;
      if (kind === 'folder') yield* below(`${found.path}/`);
    }
  }
  yield* below('');
}

/** The regular files below a folder, as `walk` names them. */
export function filesBelow(files: FileReader, folder: Path, isSkipped?: (found: Found) => boolean): Path[] {
  const paths: Path[] = [];
  for (const { path, kind } of walk(files, folder, isSkipped)) if (kind === 'file') paths.push(path);
  return paths;
}

/** Copies a file, a link or a whole folder. Folders merge. */
export function copyTree(files: FileSystem, from: Path, to: Path): void {
  const { kind, mode = 0 } = files.status(from) ?? {};
  if (kind) files.makeFolder(kind === 'folder' ? to : to.slice(0, to.lastIndexOf('/') + 1));
  if (kind === 'file') files.copy(from, to);
  if (kind === 'link') files.symlink(files.target(from) ?? '', to);
  if (kind !== 'folder') return;
  for (const { name } of files.list(from)) copyTree(files, `${from}/${name}`, `${to}/${name}`);
  files.setMode(to, mode);
}

export function hashOf(algorithm: string, chunks: Chunks, encoding: 'hex' | 'base64' = 'hex'): string {
  const hash = createHash(algorithm);
  for (const chunk of chunks) hash.update(chunk);
  return hash.digest(encoding);
}

/** A piece of text of this length is short-lived enough for the quick kind of garbage collection. */
const TEXT_PIECE = 1 << 15;

/** The bytes of a long text that is made in small pieces. */
export function* chunksOfText(pieces: Iterable<string>): Chunks {
  let held = '';
  for (const piece of pieces) {
    held += piece;
    if (held.length < TEXT_PIECE) continue;
    yield bytesOf(held);
    held = '';
  }
  yield bytesOf(held);
}

const LARGE_ENOUGH = 1 << 20;

/** Joins small pieces, as each write costs a system call and an archive has three pieces for each file. */
export function* joined(pieces: Chunks): Chunks {
  let [held, length] = [[] as Buffer[], 0];
  for (const piece of pieces) {
    held.push(piece);
    length += piece.length;
    if (length < LARGE_ENOUGH) continue;
    yield held.length === 1 ? piece : Buffer.concat(held);
    [held, length] = [[], 0];
  }
  if (length > 0) yield Buffer.concat(held);
}
