/** What every packer is told. */
import type { Compression } from '../../spec/index.ts';
import type { FileReader } from '../files/file-system.ts';
import type { Path } from '../files/text.ts';
import { type Listed, STAGED } from '../staging/file-list.ts';
import type { Accounts } from '../staging/job.ts';
import { parseList } from '../staging/list-text.ts';

/** Seconds since 1970. */
export interface Times {
  /** Of the package itself, and of its changelog. */
  readonly time: number;
  /** Of its files. */
  readonly fileTime: number;
  /** Of Python's sources, whose old bytecode is run for as long as their time and size stay. */
  readonly pythonTime: number;
}

export interface PackJob extends Times {
  /** Holds `STAGED`. */
  readonly staged: Path;
  /** Gets the packages. */
  readonly out: Path;
  readonly accounts: Accounts;
  readonly compression: Compression;
  /** Whether the packages depend on what their files need. */
  readonly autoRequires: boolean;
}

/** What follows `.tar` for each method of compression. */
export const SUFFIXES = { zstd: '.zst', xz: '.xz', gzip: '.gz', none: '' } as const;

/** A line of a file such as `.PKGINFO`. */
export type Field = readonly [key: string, value: string];

/** Each once, and none that is empty. */
export function fieldsText(fields: readonly Field[]): string {
  const lines = fields.flatMap(([key, value]) => (value ? `${key} = ${value.replace(/\s*\n\s*/g, ' ')}\n` : []));
  return [...new Set(lines)].join('');
}

export function readList(files: FileReader, staged: Path): Listed[] {
  return parseList(Buffer.concat([...files.chunks(`${staged}/${STAGED.list}`)]).toString());
}

/** Where a listed file lies. */
export function stagedPath(staged: Path, { category, path }: Listed): Path {
  return `${staged}/${category === 'symbols' ? STAGED.debug : STAGED.root}${path}`;
}

export function timeOf({ fileTime, pythonTime }: Times, path: Path): number {
  return path.endsWith('.py') ? pythonTime : fileTime;
}

/** Reads what `fieldsText` writes. */
export function fieldsIn(text: string): Field[] {
  return [...text.matchAll(/^(\w+) = (.*)$/gm)].map(([, key = '', value = '']) => [key, value]);
}

/** That of the first field with this key, or an empty text. */
export function fieldValue(fields: readonly Field[], key: string): string {
  return fields.find(([one]) => one === key)?.[1] ?? '';
}
