/**
 * Writes and reads tar archives. No tar program can give each file a record of its own, and the library tar-stream writes the
 * values of records as UTF-8, which damages capabilities and names in other encodings.
 */
import type { Chunks } from './file-system.ts';
import { bytesOf, type Path, untilZero } from './text.ts';

const BLOCK = 512;
/** The room for a name, and for a link's target, in the header itself. */
const SHORT = 100;
const TYPES = { file: '0', 'hard link': '1', link: '2', folder: '5', pipe: '6' } as const;

export interface Member {
  /** Without a slash at its end. */
  readonly path: Path;
  readonly kind: keyof typeof TYPES;
  readonly mode: number;
  /** A name is empty where only the number is known. */
  readonly user: string;
  readonly group: string;
  readonly uid: number;
  readonly gid: number;
  readonly time: number;
  /** Of either kind of link. */
  readonly target: Path;
  /** Of `contents`, which only a file has in the archive. */
  readonly size: number;
  contents(): Chunks;
  /** Extended records, by keyword. Only `pax` has them. */
  readonly records?: Readonly<Record<string, Buffer>> | undefined;
}

/** They differ in how they hold a long name. dpkg reads `gnu` alone. */
export type Dialect = 'pax' | 'gnu';

export const ROOT = { user: 'root', group: 'root', uid: 0, gid: 0 };

export function fileOf(path: Path, data: string | Buffer, time: number, mode = 0o644): Member {
  const contents = typeof data === 'string' ? bytesOf(data) : data;
  return { path, kind: 'file', mode, ...ROOT, time, target: '', size: contents.length, contents: () => [contents] };
}

export function folderOf(path: Path, time: number, mode = 0o755): Member {
  return { path, kind: 'folder', mode, ...ROOT, time, target: '', size: 0, contents: () => [] };
}

const ZEROS = Buffer.alloc(2 * BLOCK);
export const END: Buffer = ZEROS;

/** An empty piece before a member. It stands at the same members after an edit, and so is a good place to cut the archive. */
export const BREAK: Buffer = Buffer.alloc(0);
/** The average number of bytes between two of those. */
const BREAK_EVERY = 8 << 20;

/** The name draws a lot, whose chance grows with the member's size. */
function hasBreak({ path, kind, size }: Member): boolean {
  let hash = 0x811c9dc5;
  for (let at = 0; at < path.length; at++) hash = Math.imul(hash ^ path.charCodeAt(at), 0x01000193);
  // FNV-1a, with a last round that carries the last letters into the high bits.
  const lot = (Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) >>> 0) / 2 ** 32;
  return lot < (BLOCK + (kind === 'file' ? size : 0)) / BREAK_EVERY;
}

/** A whole archive. */
export function* tarOf(members: Iterable<Member>, dialect: Dialect = 'pax'): Chunks {
  for (const member of members) {
    if (hasBreak(member)) yield BREAK;
    yield* blocksOf([member], dialect);
  }
  yield END;
}

/** The start of one, to which more members may be added. */
export function* blocksOf(members: Iterable<Member>, dialect: Dialect = 'pax'): Chunks {
  for (const member of members) {
    const name = bytesOf(member.kind === 'folder' ? `${member.path}/` : member.path);
    const target = bytesOf(member.target);
    const long = { ...(name.length > SHORT && { path: name }), ...(target.length > SHORT && { linkpath: target }) };
    for (const [type, extra] of dialect === 'pax' ? paxHeaders(member, long) : gnuHeaders(long))
      yield* entryOf(extra, bytesOf(extra.path), type, dialect);
    yield* entryOf(member, name, TYPES[member.kind], dialect);
  }
}

type LongNames = { readonly path?: Buffer; readonly linkpath?: Buffer };

function paxHeaders({ records, time }: Member, long: LongNames): [string, Member][] {
  // Or a reader would convert these from UTF-8 to its locale, which fails in the locale C.
  const isAscii = Object.values(long).every((name) => name.every((byte) => byte < 0x80));
  const all = Object.entries({ ...(!isAscii && { hdrcharset: Buffer.from('BINARY') }), ...long, ...records });
  return all.length > 0 ? [['x', fileOf('PaxHeader', Buffer.concat(all.map(recordOf)), time)]] : [];
}

/** It starts with its own length, those digits included. */
function recordOf([keyword, value]: [string, Buffer]): Buffer {
  const rest = ` ${keyword}=\n`.length + value.length;
  const length = rest + `${rest + `${rest}`.length}`.length;
  return Buffer.concat([Buffer.from(`${length} ${keyword}=`), value, Buffer.from('\n')]);
}

function gnuHeaders({ path, linkpath }: LongNames): [string, Member][] {
  return Object.entries({ K: linkpath, L: path }).flatMap(([type, name]): [string, Member][] =>
    name ? [[type, fileOf('././@LongLink', Buffer.concat([name], name.length + 1), 0)]] : [],
  );
}

function* entryOf(member: Member, name: Buffer, type: string, dialect: Dialect): Chunks {
  const size = member.kind === 'file' ? member.size : 0;
  // From Node's pool, which is several times as fast as a buffer of its own.
  const header = Buffer.allocUnsafe(BLOCK).fill(0);
  const number = (offset: number, length: number, value: number): void => {
    const digits = value.toString(8).padStart(length - 1, '0');
    if (digits.length <= length) header.write(digits, offset);
    // A set first bit says that the rest of the field is the number in base 256.
    else header.fill(0x80, offset, offset + 1).writeUIntBE(value, offset + length - 6, 6);
  };
  name.copy(header, 0, 0, SHORT);
  number(100, 8, member.mode);
  number(108, 8, member.uid);
  number(116, 8, member.gid);
  number(124, 12, size);
  number(136, 12, member.time);
  header.fill(' ', 148, 156).write(type, 156);
  bytesOf(member.target).copy(header, 157, 0, SHORT);
  header.write(dialect === 'pax' ? 'ustar\x0000' : 'ustar  ', 257);
  header.write(member.user, 265, 32);
  header.write(member.group, 297, 32);
  number(329, 8, 0);
  number(337, 8, 0);
  let sum = 0;
  for (let index = 0; index < BLOCK; index++) sum += header[index] as number;
  header.write(`${sum.toString(8).padStart(6, '0')}\0`, 148);
  yield header;
  if (size > 0) yield* member.contents();
  yield ZEROS.subarray(0, padded(size) - size);
}

function padded(size: number): number {
  return Math.ceil(size / BLOCK) * BLOCK;
}

/** What the headers say of a member, and where it lies in its archive. */
export interface Place extends Pick<Member, 'path' | 'mode' | 'user' | 'group' | 'uid' | 'gid' | 'target' | 'size'> {
  readonly kind: Member['kind'] | 'special';
  readonly records: ReadonlyMap<string, Buffer>;
  /** From its extended header to the end of its last block. */
  readonly start: number;
  readonly end: number;
  readonly contentsStart: number;
}

const KINDS = new Map<string, Place['kind']>([
  ...Object.entries(TYPES).map(([kind, type]) => [type, kind as Member['kind']] as const),
  ['\0', 'file'],
  ['7', 'file'],
]);
/** Far more than the names and attributes of a file take. */
const LONGEST_EXTENSION = 1 << 20;

/** Reads an archive in either dialect, or an older one, as far as its headers are sound. */
export function* placesIn(read: (start: number, length: number) => Buffer): Iterable<Place> {
  let [start, offset, records] = [0, 0, new Map<string, Buffer>()];
  for (let header = read(0, BLOCK); isHeader(header); header = read(offset, BLOCK)) {
    const type = header.toString('latin1', 156, 157);
    const isExtension = 'xgLK'.includes(type);
    const number = (keyword: string, at: number, length: number): number =>
      records.has(keyword) && !isExtension ? Number(`${records.get(keyword)}`) : numberIn(header, at, length);
    const text = (keyword: string, at: number, length: number): string =>
      untilZero(records.get(keyword) ?? header.subarray(at, at + length));
    const [contentsStart, size] = [offset + BLOCK, number('size', 124, 12)];
    if (!Number.isSafeInteger(size) || size < 0 || (isExtension && size > LONGEST_EXTENSION)) return;
    offset = contentsStart + padded(size);
    if (type === 'x') for (const record of recordsIn(read(contentsStart, size))) records.set(...record);
    if (type === 'L' || type === 'K') records.set(type === 'L' ? 'path' : 'linkpath', read(contentsStart, size));
    if (isExtension) continue;
    const hasPrefix = header.toString('latin1', 257, 263) === 'ustar\0' && header[345] && !records.has('path');
    const path = `${hasPrefix ? `${untilZero(header.subarray(345, 500))}/` : ''}${text('path', 0, SHORT)}`;
    const kind = KINDS.get(type) ?? 'special';
    yield {
      ...{ path: path.replace(/\/$/, ''), target: text('linkpath', 157, SHORT) },
      // The oldest archives mark a folder by its slash alone.
      ...{ kind: kind === 'file' && path.endsWith('/') ? 'folder' : kind, mode: numberIn(header, 100, 8) & 0o7777 },
      ...{ user: text('uname', 265, 32), uid: number('uid', 108, 8) },
      ...{ group: text('gname', 297, 32), gid: number('gid', 116, 8) },
      ...{ records, start, end: offset, contentsStart, size },
    };
    [start, records] = [offset, new Map()];
  }
}

/** A header has the sum of its bytes, in which that field counts as blanks. */
function isHeader(block: Buffer): boolean {
  let sum = 0;
  for (let index = 0; index < block.length; index++) sum += index >= 148 && index < 156 ? 32 : (block[index] as number);
  return block.length === BLOCK && sum === numberIn(block, 148, 8);
}

function numberIn(header: Buffer, at: number, length: number): number {
  if (header[at] === 0x80) return header.readUIntBE(at + length - 6, 6);
  return Number.parseInt(untilZero(header.subarray(at, at + length)).trim() || '0', 8);
}

function* recordsIn(extension: Buffer): Iterable<[keyword: string, value: Buffer]> {
  for (let rest = extension; ; ) {
    const [head, digits, keyword = ''] = /^(\d+) ([^=]*)=/.exec(rest.toString('latin1', 0, 1024)) ?? [];
    if (!head || Number(digits) <= head.length) return;
    yield [keyword, rest.subarray(head.length, Number(digits) - 1)];
    rest = rest.subarray(Number(digits));
  }
}
