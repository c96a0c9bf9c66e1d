/** Spells a version so that each package manager's own comparison gives the one order. Undefined if it has no such spelling. */
import { type MarksByKind, parseVersion } from './parse.ts';
import { suffixedVersion } from './suffixed.ts';

export type Spell = (version: string) => string | undefined;

type Table = { readonly [Kind in keyof MarksByKind]: (mark: MarksByKind[Kind]) => string } & {
  readonly release: (numbers: string) => string;
};

function spelt(text: string, table: Table): string {
  const { release, marks } = parseVersion(text);
  return table.release(release) + marks.map((mark) => table[mark.kind](mark as never)).join('');
}

const dotted = (text: string): string => text.replaceAll('-', '.');
const ifValid = (text: string, valid: RegExp): string | undefined => (valid.test(text) ? text : undefined);

/** dpkg sorts `~` below the end, and then letters, `+`, `-` and `.`. See deb-version(7). */
const DEB: Table = {
  // A date keeps its hyphens.
  release: (numbers) => (/^\d+-/.test(numbers) ? numbers : dotted(numbers)),
  dev: ({ number }) => `~~dev${number}`,
  pre: ({ text }) => `~${text}`,
  snapshot({ count, commit, continuesPre }) {
    const described = commit ? `-${count}-g${commit}` : `-${count}`;
    return continuesPre ? dotted(described) : described;
  },
  post: ({ number }) => `-post${number}`,
  build: ({ number }) => `+${number}`,
  other: ({ text }) => text,
};

/** For the name of a file that no package manager orders. */
export function plainVersion(version: string): string {
  return version
    .replace(/^[vV](?=\d)/, '')
    .replace(/^([^-~]*)-(?=[A-Za-z])(.*)$/s, (_, release: string, rest: string) => `${release}~${dotted(rest)}`);
}

export const debVersion: Spell = (version) => ifValid(spelt(version, DEB), /^\d[A-Za-z0-9.+~-]*$/);

/** rpm and pacman sort a word below a number, where semver sorts `alpha.beta` above `alpha.1`. */
const joinedWords = (text: string): string => text.replace(/^([a-z]+)\.(?=[a-z])/i, '$1');

/** A `^` would be usual for a snapshot, but the rpm of SLES 15 cannot sort it. */
const RPM: Table = {
  ...DEB,
  release: dotted,
  pre: ({ text }) => `~${joinedWords(text)}`,
  snapshot: (mark) =>
    mark.continuesPre
      ? DEB.snapshot(mark)
      : `+git${[mark.count, mark.commit ?? []].flat().join('.')}`.replace('-', '.'),
  post: ({ number }) => `.post${number}`,
  build: ({ number }) => `+p${number}`,
};

export const rpmVersion: Spell = (version) => ifValid(spelt(version, RPM), /^(?!.*\.\.)[\w.+~^]+$/);

/** It has no tilde. Letters straight after a number sort below it, capitals first, and after a dot above it. See vercmp(8). */
const PACMAN: Table = {
  ...RPM,
  dev: ({ number }) => `DEV${number}`,
  pre: ({ text }) => `~${text}`.replace(/~([a-z]*)\.?/gi, (_, word: string) => word || 'alpha'),
  snapshot: (mark) => RPM.snapshot(mark).replace('+', '.'),
  other: ({ text }) => text.replace(/^[a-z]|(?<=\d)([a-z](?![a-z\d])|(p|pl|post|patch)(?=\d))/i, '.$&'),
};

export const pacmanVersion: Spell = (version) => ifValid(dotted(spelt(version, PACMAN)), /^\w[\w.+]*$/);

/** What `suffixedVersion` reads. */
const SUFFIXED: Table = {
  ...DEB,
  dev: ({ number }) => `_alpha_alpha${number}`,
  // It has no place for a commit or a word, so a patch level marks uncommitted changes.
  snapshot: ({ count, commit }) => `_git${count}${commit?.endsWith('-dirty') ? '_p1' : ''}`,
  post: ({ number }) => `_p${number}`,
};

/** To apk these words follow a release. In a pre-release they sort by the alphabet, between "dev" and "pre". */
const APK: Table = {
  ...SUFFIXED,
  pre: ({ text }) => (/^(git|hg|p|patch|post)(?![a-z])/i.test(text) ? `_pre_beta_${text}` : `~${text}`),
};

/** As Alpine spells it: `1.2-rc.1` is `1.2_rc1`. See apk-package(5). */
export const apkVersion: Spell = (version) => {
  const parsed = suffixedVersion(spelt(version, APK));
  // semver sorts "dev" between "beta" and "pre".
  const suffixes = parsed?.suffixes.map(([word, number]) => `_${word === 'dev' ? 'pre_alpha' : word}${number}`);
  return parsed && parsed.release + suffixes?.join('');
};

/** It has one suffix at most, which has a number. eopkg upgrades by revision, and only its bounds compare versions. See pisi/version.py in getsolus/eopkg. */
export const eopkgVersion: Spell = (version) => {
  const parsed = suffixedVersion(spelt(version, { ...SUFFIXED, dev: ({ number }) => `~dev${number}` }));
  if (!parsed) return undefined;
  const [[word] = [], ...more] = parsed.suffixes;
  if (!word) return parsed.release;
  const numbers = parsed.suffixes.map(([, number]) => number || '0');
  const isSorted = more.every(([next]) => !['dev', 'alpha', 'beta', 'pre', 'rc'].includes(next));
  // It has no word for a snapshot that follows a release, and takes one for a patch.
  const known = word.replace(/^(cvs|svn|git|hg)$/, 'p').replace('dev', 'alpha');
  return isSorted ? `${parsed.release}_${known}${numbers.join('.')}` : undefined;
};

/** A version from an index as a recipe would have it, as far as that decides the order. */
export function unspelt(version: string): string {
  return (
    version
      .replace(/-post(?=\d)/, '.post')
      // Where dots stand for the hyphens of `git describe` or of Go's version of a commit, they add no number to the release.
      .replace(/^([\d.]+)\.(\d+)\.(g[0-9a-f]{4})/, '$1-$2-$3')
      .replace(/\.(0\.\d{14})\./, '-$1-')
  );
}

/** All that an output's name may have for it. */
export function spellingsOf(version: string): string[] {
  return [plainVersion, debVersion, rpmVersion, pacmanVersion, apkVersion, eopkgVersion].flatMap(
    (spell) => spell(version) ?? [],
  );
}
