/** What the loader reads of a program or a library, and its sections. */
import type { Files } from './files.ts';

export interface Elf {
  /** Equal for files that one process can load together. */
  readonly machine: string;
  readonly loader: string | undefined;
  readonly needed: readonly string[];
  /** Searched for what it needs. The first also serves the libraries that it loads. */
  readonly rpath: readonly string[];
  readonly runpath: readonly string[];
}

const SEGMENT = { load: 1, dynamic: 2, interpreter: 3 };
const TAG = { needed: 1, strings: 5, rpath: 15, runpath: 29 };
const NO_BITS = 8;
const MOST_READ = 65_536;

interface Layout {
  readonly header: string;
  /** The size of an address. */
  readonly word: number;
  /** Reads one of that size, or of the one given, in the file's byte order. */
  number(text: string, start: number, size?: number): number;
}

function layoutOf(files: Files, path: string): Layout | undefined {
  const header = files.read(path, 64) ?? '';
  if (!header.startsWith('\x7fELF')) return undefined;
  const [word, isLittle] = [header[4] === '\x02' ? 8 : 4, header[5] === '\x01'];
  const number = (text: string, start: number, size = word): number => {
    const digits = [...text.slice(start, start + size)].map((char) => char.charCodeAt(0));
    return (isLittle ? digits.reverse() : digits).reduce((sum, digit) => sum * 256 + digit, 0);
  };
  return { header, word, number };
}

function records(text: string, size: number): string[] {
  return Array.from({ length: size && Math.floor(text.length / size) }, (_, index) =>
    text.slice(index * size, (index + 1) * size),
  );
}

export interface Sections extends Layout {
  named(name: string): string | undefined;
  /** What is loaded to this address. */
  at(address: number, length: number): string;
}

export function readSections(files: Files, path: string): Sections | undefined {
  const layout = layoutOf(files, path);
  if (!layout) return undefined;
  const { header, word, number } = layout;
  const bytes = (offset: number, length: number): string =>
    files.read(path, Math.min(length, 64 * MOST_READ), offset) ?? '';
  const [size = 0, count = 0, ofNames = 0] = [34, 36, 38].map((field) => number(header, field + 3 * word, 2));
  const sections = records(bytes(number(header, 24 + 2 * word), size * count), size).map((one) => ({
    name: number(one, 0, 4),
    // A file of debug symbols keeps the others' headers alone.
    isEmpty: number(one, 4, 4) === NO_BITS,
    address: number(one, 8 + word),
    offset: number(one, 8 + 2 * word),
    length: number(one, 8 + 3 * word),
  }));
  const names = bytes(sections[ofNames]?.offset ?? 0, sections[ofNames]?.length ?? 0);
  return {
    ...layout,
    named(name) {
      const found = sections.find((one) => !one.isEmpty && names.startsWith(`${name}\0`, one.name));
      return found && bytes(found.offset, found.length);
    },
    at(address, length) {
      const holder = sections.find(
        (one) => one.address > 0 && one.address <= address && address < one.address + one.length,
      );
      return holder ? bytes(holder.offset + address - holder.address, length) : '';
    },
  };
}

export function readElf(files: Files, path: string): Elf | undefined {
  const layout = layoutOf(files, path);
  if (!layout) return undefined;
  const { header, word, number } = layout;
  const bytes = (offset: number, length: number): string => files.read(path, Math.min(length, MOST_READ), offset) ?? '';
  const textAt = (offset: number): string => bytes(offset, 4096).split('\0')[0] ?? '';

  const [size, count] = [number(header, 30 + 3 * word, 2), number(header, 32 + 3 * word, 2)];
  const segments = records(bytes(number(header, 24 + word), size * count), size).map((one) => ({
    type: number(one, 0, 4),
    offset: number(one, word),
    address: number(one, 2 * word),
    length: number(one, 4 * word),
  }));
  const [dynamic, loader] = [SEGMENT.dynamic, SEGMENT.interpreter].map((type) =>
    segments.find((one) => one.type === type),
  );
  const entries = records(dynamic ? bytes(dynamic.offset, dynamic.length) : '', 2 * word);
  const values = (tag: number): number[] => entries.flatMap((one) => (number(one, 0) === tag ? number(one, word) : []));
  const [strings = 0] = values(TAG.strings);
  const holder = segments.findLast(({ type, address }) => type === SEGMENT.load && address <= strings);
  const texts = (tag: number): string[] =>
    holder ? values(tag).map((value) => textAt(strings - holder.address + holder.offset + value)) : [];
  const folders = (tag: number): string[] => texts(tag).flatMap((list) => list.split(':'));
  return {
    machine: `${word} ${number(header, 18, 2)}`,
    loader: loader && textAt(loader.offset),
    needed: texts(TAG.needed),
    rpath: folders(TAG.rpath),
    runpath: folders(TAG.runpath),
  };
}
