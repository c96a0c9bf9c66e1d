/** Finds the files in which packages' scripts left a generated password. It reports paths, and never contents. */
import { posix } from 'node:path';
import { methodOf } from '../contents/decompress.ts';
import { type FileReader, walk } from '../files/file-system.ts';
import { type Path, printableJson } from '../files/text.ts';
import { OUT_DIR } from '../paths.ts';
import type { System } from '../system.ts';
import { SHORTEST, type Value, valuesIn } from './made-values.ts';
import { REPORT } from './survey.ts';

export interface PasswordsJob {
  readonly root: Path;
  /** The files of it that scripts wrote. */
  readonly paths: readonly Path[];
  /** The same from a second installation. Without it, the answer is the files that are worth making one for. */
  readonly again?: Path | undefined;
}

export function runPasswords(job: PasswordsJob, { files }: System): void {
  files.write(`${OUT_DIR}/${REPORT}`, printableJson(withPasswords(job, files)));
}

export function withPasswords({ root, paths, again }: PasswordsJob, files: FileReader): Path[] {
  const values = new Map(paths.map((path) => [path, valuesOf(files, root + path)]));
  const suspects = [...values].filter(([, own]) => own.length > 0);
  if (again) return suspects.flatMap(([path, own]) => (hasOther(own, textsOf(files, again + path)) ? path : []));
  const needles = new Set(suspects.flatMap(([, own]) => own.flatMap(needlesOf)));
  const unknown = unshipped(files, root, new Set(paths), needles);
  return suspects.flatMap(([path, own]) => (own.flatMap(needlesOf).some((one) => unknown.has(one)) ? path : []));
}

const BLOCK = 1 << 20;
/** No value is longer, so one that a block's end cuts is whole in the next. */
const OVERLAP = 1 << 10;

/** Of a database or a program, its runs of text. Those of a compressed file are chance. */
function* textsOf(files: FileReader, path: Path): Iterable<string> {
  const { kind, size = 0 } = files.status(path) ?? {};
  const start = kind === 'file' && files.read(path, 0, OVERLAP);
  if (!start || methodOf(start)) return;
  const isText = !start.includes(0);
  for (let at = 0; at < size; at += BLOCK) {
    const text = files.read(path, at, BLOCK + OVERLAP)?.toString('latin1') ?? '';
    if (isText) yield text;
    else yield [...text.matchAll(/[ -~]{8,}/g)].flatMap((run) => (isInNoise(text, run.index) ? [] : run[0])).join('\n');
  }
}

/** Compressed or random bytes spell a word now and then. Half of them are above 127. */
function isInNoise(text: string, at: number): boolean {
  const around = text.slice(Math.max(0, at - 128), at + 128);
  return around.replace(/[^\x80-\xfe]/g, '').length > 64;
}

function valuesOf(files: FileReader, path: Path): Value[] {
  const values = new Map<string, Value>();
  for (const text of textsOf(files, path))
    for (const one of valuesIn(posix.basename(path), text)) values.set(one.setting ?? one.text, one);
  return [...values.values()];
}

const WORD = /[A-Za-z\d]{8,}/g;

/** What to look for in other files. A short value would be found anywhere, so its name goes with it. */
function needlesOf({ text, setting }: Value): string[] {
  if (setting) return [text.length < SHORTEST ? setting : text];
  return text.match(WORD) ?? [text];
}

/** A package manager may have noted a value there, and made-keys.sh does not list its records. */
const RECORDS = /^var\/(cache|log)\//;

/** Those that no other text has. What a template or a script spells out needs no second installation. */
function unshipped(files: FileReader, root: Path, written: ReadonlySet<Path>, needles: Set<string>): Set<string> {
  const phrases = [...needles].filter((one) => one.match(WORD)?.[0] !== one);
  for (const { path, kind } of walk(files, root)) {
    if (needles.size === 0) break;
    const isSkipped = kind !== 'file' || written.has(`/${path}`) || RECORDS.test(path);
    if (isSkipped || files.read(`${root}/${path}`, 0, OVERLAP)?.includes(0)) continue;
    const text = files.read(`${root}/${path}`, 0, BLOCK)?.toString('latin1') ?? '';
    for (const word of text.match(WORD) ?? []) needles.delete(word);
    for (const phrase of phrases) if (needles.has(phrase) && text.includes(phrase)) needles.delete(phrase);
  }
  return needles;
}

const PIECE = 6;

/**
 * Whether the other installation lacks one of the values. In a database, a word runs into whatever bytes are stored beside
 * it. So a value without a name needs as many new letters as a password has.
 */
function hasOther(values: readonly Value[], texts: Iterable<string>): boolean {
  const piecesOf = (text: string): string[] => [...text.slice(PIECE - 1)].map((_, at) => text.slice(at, at + PIECE));
  const lacking = new Set(values.flatMap(({ text, setting }) => (setting ? [] : piecesOf(text))));
  let named = values.filter(({ setting }) => setting);
  for (const text of texts) {
    named = named.filter((one) => !text.includes(one.text));
    for (const run of new Set(text.match(/[A-Za-z\d+/]{6,}/g)))
      for (const piece of piecesOf(run)) lacking.delete(piece);
  }
  const isNew = ({ text }: Value): boolean => {
    const known = piecesOf(text).map((piece) => !lacking.has(piece));
    const letters = [...text].filter((_, at) => !known.slice(Math.max(0, at - PIECE + 1), at + 1).includes(true));
    return letters.length >= SHORTEST;
  };
  return named.length > 0 || values.some((one) => !one.setting && isNew(one));
}
