/** Each package manager's own order of versions. Each function rewrites a version so that dpkg's order is that one. */
import { compareVersions } from '../formats/deb/version.ts';
import { apkVersion, debVersion, pacmanVersion, rpmVersion, type Spell } from './spell.ts';

/** rpm compares runs of digits and of letters, whatever stands between them, and sorts a word below a number. */
export function rpmSortable(version: string): string {
  return (
    version
      .replace(/(?<=[a-z])[._+]+(?=\d)/gi, '')
      .replace(/[._+]+(?=\d)/g, '.')
      .replace(/([._+]+|(?<=\d))(?=[a-z])/gi, '+')
      // A caret comes after the end of a version, and before any further segment.
      .replaceAll('^', 'A')
  );
}

/** Letters that follow a number at once come before the end of a version. */
export function pacmanSortable(version: string): string {
  return rpmSortable(version.replace(/(?<=\d)(?=[a-z])/gi, '~'));
}

export function apkSortable(version: string): string {
  return (
    version
      // A number with a leading zero is compared digit by digit. To dpkg, `=` is above a dot.
      .replace(/(?<=\.0)\d+/g, (digits) => digits.replace(/\d/g, '=$&'))
      // A letter is above every suffix, and below a further number. So is a comma to dpkg.
      .replace(/(?<=\d)[a-z]/, ',$&')
      .replace(/_(?=alpha|beta|pre|rc)/g, '~')
      // This word comes between `cvs` and `git`.
      .replaceAll('_svn', '_d')
      .replaceAll('_', '+')
  );
}

const ORDERS: readonly (readonly [Spell, sortable: (spelt: string) => string])[] = [
  [debVersion, (spelt) => spelt],
  [rpmVersion, rpmSortable],
  [apkVersion, apkSortable],
  [pacmanVersion, pacmanSortable],
];

/** How each format that can spell both upstream versions compares them. */
export function comparisonsOf(a: string, b: string): Map<Spell, number> {
  return new Map(
    ORDERS.flatMap(([spell, sortable]) => {
      const [first, second] = [spell(a), spell(b)];
      return first && second ? [[spell, compareVersions(sortable(`${first}-0`), sortable(`${second}-0`))]] : [];
    }),
  );
}
