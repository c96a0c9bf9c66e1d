/** The relations of a deb: the recipe's, and those that Debian's helpers for Perl, Python, Ruby and Node.js would add. */

import { ANY_GLIBC } from '../../files/glibc.ts';
import { isOfPerlItself } from '../../needs/modules.ts';
import { type NeedsTable, needsOf, nextRelease, nothing, spellNeeds } from '../../needs/needs.ts';
import { accountHooks } from '../../scripts/accounts.ts';
import { scriptNeeds } from '../../scripts/interpreters.ts';
import { filesOf, type Listed } from '../../staging/file-list.ts';
import type { DebPackage, DebRelease, RelationFields } from './release.ts';

/** Debian's own build adds no other interpreter. scan.ts finds the packages of libraries, glibc among them. */
export function debNeeds(pinOf: (name: string) => string | string[]): NeedsTable {
  return {
    sibling: ({ name }) => pinOf(name),
    library: nothing,
    glibc: ({ release }) => (release === ANY_GLIBC ? 'libc6' : []),
    interpreter: nothing,
    program({ name }) {
      if (/^(perl|python3(\.\d+)?)$/.test(name)) return `${name}:any`;
      if (/^node(js)?$/.test(name)) return 'nodejs';
      return name === 'ruby' ? name : [];
    },
    language({ language, release, namesRelease }) {
      if (language === 'perl') return ['perl:any', ...(release ? [`perlapi-${release}`] : [])];
      if (language === 'ruby') return ['ruby', ...(release ? [`libruby${release}`] : [])];
      if (namesRelease) return `python${release}`;
      return ['python3:any', ...(release ? [`python3 (>= ${release}~)`, `python3 (<< ${nextRelease(release)})`] : [])];
    },
    requirement: (module) => (isOfPerlItself(module) ? (module.isScanned ? [] : 'perl:any') : (module.provider ?? [])),
    pkgconfig: nothing,
    'pkg-config': nothing,
  };
}

/** What the build finds out: its values for a binary package, or dpkg's variables for a source package. */
export interface Substitutions {
  readonly sourceVersion: string;
  readonly binaryVersion: string;
  /** The relations on the packages of its libraries. */
  readonly libraries: readonly string[];
}

export function relationsOf(
  release: DebRelease,
  pkg: DebPackage,
  list: readonly Listed[],
  given: Substitutions,
): RelationFields {
  const { sourceVersion, binaryVersion, libraries } = given;
  const files = filesOf(list, pkg.name);
  // Debian may rebuild the packages for one architecture, with "+b1" after the version, and leave the others.
  const pinOf = (name: string): string[] => {
    if (release.packages.find((one) => one.name === name)?.isNoarch) return [`${name} (= ${sourceVersion})`];
    return pkg.isNoarch
      ? [`${name} (>= ${sourceVersion})`, `${name} (<< ${sourceVersion}.1~)`]
      : [`${name} (= ${binaryVersion})`];
  };
  const listed = (...relations: string[]): string => [...new Set(relations)].filter(Boolean).join(', ');
  return {
    ...pkg.relations,
    'Pre-Depends': listed(
      accountHooks(pkg, { accounts: release.accounts, list }).make && 'passwd',
      ...spellNeeds(scriptNeeds(pkg), debNeeds(pinOf)),
      pkg.relations['Pre-Depends'],
    ),
    Depends: listed(
      files.some(({ capabilities }) => capabilities) ? 'libcap2-bin' : '',
      ...spellNeeds(release.autoRequires ? needsOf(files) : [], debNeeds(pinOf)),
      ...libraries,
      ...pkg.pins.flatMap(pinOf),
      pkg.relations.Depends,
    ),
  };
}
