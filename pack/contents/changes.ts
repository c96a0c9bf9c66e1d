/** What changed between two releases: the text of `changes.txt` and `tinsmith diff`, and what in it may harm users. */
import { groupBy } from '../collections.ts';
import type { Path } from '../files/text.ts';
import type { Field } from '../packing/job.ts';
import { blockedFolders } from './blocked-folders.ts';
import { type Contents, sameContents } from './contents.ts';
import { fileChanges, newSetIds } from './file-changes.ts';
import { libraryChanges } from './library-changes.ts';
import { type Pair, pairsOf } from './pairs.ts';
import { counted, indented, linesIn, section, sizeText, textFrom, titleOf, visible } from './text.ts';

export interface Changes {
  readonly text: string;
  readonly dangers: Danger[];
}

export interface Danger {
  /** `new-setuid` also stands for a setgid file. */
  readonly name: 'lost-symbol' | 'new-setuid' | 'unsafe-upgrade';
  /** The name of the newer package, and the file in it. */
  readonly package: string;
  readonly path: Path;
  /** Set if the danger is certain only with this package manager. */
  readonly manager?: string;
  /** One line with the remedy, which is safe to print. */
  readonly message: string;
}

/** Pairs the packages by format, name and architecture. A first release has no dangers. */
export function changesBetween(older: readonly Contents[], newer: readonly Contents[]): Changes {
  // A package for a new format or architecture may have the set-id files that any other had.
  const all = pairsOf(older, newer).map((pair) =>
    changesIn(pair, pair.older ? [pair.older, ...pair.olderSiblings] : older),
  );
  return { text: all.map(({ text }) => text).join('\n'), dangers: all.flatMap(({ dangers }) => dangers) };
}

/** Compares two packages, whatever their names and formats. */
export function changesOf(older: Contents, newer: Contents): Changes {
  return changesIn({ subject: newer, older, newer, olderSiblings: [], newerSiblings: [] }, [older]);
}

const SYMBOLS_NAMED = 3;

function changesIn(pair: Pair, earlier: readonly Contents[]): Changes {
  const { subject, older, newer } = pair;
  if (older && newer && sameContents(older, newer))
    return { text: textFrom([`${titleOf(newer)}: unchanged`]), dangers: [] };
  const libraries = libraryChanges(pair);
  const danger = (name: Danger['name'], path: Path, what: string): Danger => ({
    ...{ name, package: subject.name, path },
    message: visible(`${path} in ${titleOf(subject)} ${what}`),
  });
  const dangers = [
    ...libraries.losses.map(({ path, soname, symbols }) => {
      const more = symbols.length > SYMBOLS_NAMED ? ` and ${counted(symbols.length - SYMBOLS_NAMED, 'other')}` : '';
      const lost = `${symbols.slice(0, SYMBOLS_NAMED).join(', ')}${more}`;
      return danger(
        'lost-symbol',
        path,
        `lost ${lost}, which programs may use: restore that, or change the soname ${soname}`,
      );
    }),
    ...(newer && earlier.length > 0 ? newSetIds(newer, earlier) : []).map(({ path, rights }) =>
      danger('new-setuid', path, `is now ${rights.join(' and ')}: make sure that it has to be`),
    ),
    ...blockedFolders(pair).map(({ path, twin }) => ({
      ...danger(
        'unsafe-upgrade',
        path,
        `was a link, through which it conflicts with ${twin}, so dnf refuses the upgrade: rename that file, or one of the folders`,
      ),
      manager: 'dnf',
    })),
  ];
  const details = [
    ...section('Fields', older && newer ? fieldChanges(linesOfFields(older), linesOfFields(newer)) : []),
    ...section('Relations', newer ? fieldChanges(older?.relations ?? [], newer.relations) : []),
    ...section('Public libraries', libraries.lines),
    ...section('Files', fileChanges(pair)),
    ...section('Scripts', newer ? scriptChanges(older?.scripts ?? [], newer.scripts) : []),
  ];
  const lines = [
    ...dangers.map(({ name, message }) => `! ${name}: ${message}`),
    ...measures(older, newer),
    ...(details.length > 0 ? details : ['The files, relations and scripts are the same.']),
  ];
  return { text: textFrom([headingOf(pair), ...indented(lines)]), dangers };
}

function headingOf({ subject, older, newer }: Pair): string {
  if (!older || !newer) return `${titleOf(subject)}: ${newer ? 'new' : 'removed'}`;
  const isRenamed = titleOf({ ...older, version: newer.version }) !== titleOf(newer);
  if (isRenamed) return `${titleOf(older)} -> ${titleOf(newer)}`;
  return titleOf({ ...newer, version: change(older.version, newer.version) });
}

function change(before: string | undefined, after: string): string {
  return before === undefined || before === after ? after : `${before} -> ${after}`;
}

const MEASURES: Readonly<Record<string, (contents: Contents) => string>> = {
  Size: ({ size }) => sizeText(size),
  'Installed size': ({ installedSize }) => sizeText(installedSize),
  'Oldest glibc': ({ glibc }) => glibc ?? 'none',
};

function measures(older: Contents | undefined, newer: Contents | undefined): string[] {
  if (!newer) return [];
  return Object.entries(MEASURES).map(([name, spell]) => `${name}: ${change(older && spell(older), spell(newer))}`);
}

function linesOfFields({ fields }: Contents): Field[] {
  return fields.flatMap(([key, value]) => linesIn(value).map((line): Field => [key, line]));
}

function fieldChanges(older: readonly Field[], newer: readonly Field[]): string[] {
  const spelt = (fields: readonly Field[]): string[] => fields.map(([key, value]) => `${key}: ${value}`);
  return lineChanges(spelt(older), spelt(newer));
}

/** A script that comes or goes is only named. */
function scriptChanges(older: readonly Field[], newer: readonly Field[]): string[] {
  const [before, after] = [groupBy(older, ([name]) => name), groupBy(newer, ([name]) => name)];
  return [...new Set([...before.keys(), ...after.keys()])].flatMap((name) => {
    const [was, is] = [before, after].map((scripts) => scripts.get(name)?.flatMap(([, text]) => linesIn(text)));
    if (!was || !is) return `${is ? '+' : '-'} ${name}: ${counted((is ?? was ?? []).length, 'line')}`;
    if (was.join('\n') === is.join('\n')) return [];
    const lines = lineChanges(was, is);
    return lines.length > 0 ? [`~ ${name}`, ...indented(lines)] : `~ ${name}: the same lines in another order`;
  });
}

/** The lines that went, and then those that came. One that has only moved is in neither. */
function lineChanges(older: readonly string[], newer: readonly string[]): string[] {
  function beyond(lines: readonly string[], others: readonly string[]): string[] {
    const left = groupBy(others, (line) => line);
    return lines.filter((line) => left.get(line)?.pop() === undefined);
  }
  return [...beyond(older, newer).map((line) => `- ${line}`), ...beyond(newer, older).map((line) => `+ ${line}`)];
}
