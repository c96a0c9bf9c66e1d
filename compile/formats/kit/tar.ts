/** Tar archives in the pax format, for tasks. No tar program can give each file a record of its own. */
import { bytes, type Chunks } from './task.ts';

const BLOCK = 512;
const TYPES = { file: '0', 'hard link': '1', link: '2', folder: '5', pipe: '6' } as const;

export interface Member {
  /** Without a slash at either end. */
  readonly path: string;
  readonly kind: keyof typeof TYPES;
  readonly mode: number;
  /** A name is empty where only the number is known. */
  readonly user: string;
  readonly group: string;
  readonly uid: number;
  readonly gid: number;
  readonly time: number;
  /** Of either kind of link. */
  readonly target: string;
  /** Of `contents`, which only a file has in the archive. */
  readonly size: number;
  contents(): Chunks;
  /** Extended records, by keyword. */
  readonly records?: Readonly<Record<string, string>>;
}

export const ROOT = { user: 'root', group: 'root', uid: 0, gid: 0 };

export function fileOf(path: string, data: string | Buffer, time: number, mode = 0o644): Member {
  const contents = typeof data === 'string' ? bytes(data) : data;
  return { path, kind: 'file', mode, ...ROOT, time, target: '', size: contents.length, contents: () => [contents] };
}

export const END = Buffer.alloc(2 * BLOCK);

/** A whole archive. */
export function* tarOf(members: Iterable<Member>): Chunks {
  yield* blocksOf(members);
  yield END;
}

/** The start of one, to which more members may be added. */
export function* blocksOf(members: Iterable<Member>): Chunks {
  for (const member of members) {
    const { path, kind, target, time } = member;
    const name = kind === 'folder' ? `${path}/` : path;
    const long = { ...(name.length > 100 && { path: name }), ...(target.length > 100 && { linkpath: target }) };
    // Or a reader would convert these from UTF-8 to its locale, which fails in the locale C.
    const charset = /[\x80-\xff]/.test(Object.values(long).join()) && { hdrcharset: 'BINARY' };
    const records = Object.entries({ ...charset, ...long, ...member.records }).map(recordOf);
    if (records.length > 0) yield* entryOf(fileOf('PaxHeader', records.join(''), time), 'PaxHeader', 'x');
    yield* entryOf(member, name, TYPES[kind]);
  }
}

/** It starts with its own length, those digits included. */
function recordOf([keyword, value]: [string, string]): string {
  const rest = ` ${keyword}=${value}\n`;
  const digits = String(rest.length + String(rest.length).length).length;
  return `${rest.length + digits}${rest}`;
}

function* entryOf(member: Member, name: string, type: string): Chunks {
  const size = member.kind === 'file' ? member.size : 0;
  const header = Buffer.alloc(BLOCK);
  const text = (offset: number, length: number, value: string): void =>
    void header.write(value, offset, length, 'latin1');
  const number = (offset: number, length: number, value: number): void => {
    const digits = value.toString(8).padStart(length - 1, '0');
    if (digits.length > length) throw new Error(`${value} is too large for the tar header of /${member.path}`);
    text(offset, length, digits);
  };
  text(0, 100, name);
  number(100, 8, member.mode);
  number(108, 8, member.uid);
  number(116, 8, member.gid);
  number(124, 12, size);
  number(136, 12, member.time);
  text(148, 8, ' '.repeat(8));
  text(156, 1, type);
  text(157, 100, member.target);
  text(257, 8, 'ustar\x0000');
  text(265, 32, member.user);
  text(297, 32, member.group);
  number(329, 8, 0);
  number(337, 8, 0);
  const sum = header.reduce((all, byte) => all + byte, 0);
  text(148, 7, `${sum.toString(8).padStart(6, '0')}\0`);
  yield header;
  if (size > 0) yield* member.contents();
  yield Buffer.alloc(padded(size) - size);
}

function padded(size: number): number {
  return Math.ceil(size / BLOCK) * BLOCK;
}

/** Where a member lies in its archive. */
export interface Place {
  readonly path: string;
  /** From its extended header to the end of its last block. */
  readonly start: number;
  readonly end: number;
  readonly contentsStart: number;
  readonly size: number;
}

/** Reads an archive that `blocksOf` wrote. */
export function* placesIn(read: (start: number, length: number) => Buffer): Iterable<Place> {
  let [start, offset, longName] = [0, 0, ''];
  for (let header = read(0, BLOCK); header[0]; header = read(offset, BLOCK)) {
    const size = Number.parseInt(header.toString('latin1', 124, 136), 8);
    const contentsStart = offset + BLOCK;
    offset = contentsStart + padded(size);
    if (header.toString('latin1', 156, 157) === 'x') {
      longName = /(?:^|\n)\d+ path=([^\n]*)/.exec(read(contentsStart, size).toString('latin1'))?.[1] ?? '';
      continue;
    }
    const path = longName || (header.toString('latin1', 0, 100).split('\0')[0] ?? '');
    yield { path: path.replace(/\/$/, ''), start, end: offset, contentsStart, size };
    [start, longName] = [offset, ''];
  }
}
