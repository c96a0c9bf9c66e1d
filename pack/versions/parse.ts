/** Reads an upstream version as semver, PEP 440, a date or `git describe` writes it. docs/versions.md gives the order. */

export interface Version {
  /** Numbers between dots, or between hyphens as in a date. Or a word, if it starts with none. */
  readonly release: string;
  readonly marks: readonly Mark[];
}

/** What follows the numbers, in the order of its kinds. The first two sort below what stands before them. */
export interface MarksByKind {
  /** PEP 440's `.dev1`, or semver's `-0.1`. Both sort below a pre-release with a word. */
  dev: { readonly number: string };
  /** Such as `rc.1`. */
  pre: { readonly text: string };
  /** The commits since a tag. `continuesPre` is set after a pre-release of semver, whose identifiers these then are. */
  snapshot: { readonly count: string; readonly commit: string | undefined; readonly continuesPre: boolean };
  post: { readonly number: string };
  /** The number of `1.0+20240131`, which some formats would take for a third number of the release. */
  build: { readonly number: string };
  /** Any other text, such as `w`, `p1` or `+dfsg`. It sorts above what stands before it. */
  other: { readonly text: string };
}

export type Mark = { [Kind in keyof MarksByKind]: { readonly kind: Kind } & MarksByKind[Kind] }[keyof MarksByKind];

const DESCRIBED = /^(.+?)-(\d+)-g([0-9a-f]{4,64}(?:-dirty)?)$/s;
/** ImageMagick writes its fourth number after a hyphen. */
const RELEASE = /^(\d+(-\d+)+(\.\d+)*|\d+(\.\d+){2,}-[1-9]\d*$|\d+(\.\d+)*)/;
/** Go starts the pre-release of a commit without a tag with `0.`. */
const UNTAGGED = /^-0\./;
const SEMVER_PRE = /^(?:~|-(?=[A-Za-z]))(.*)$/s;
const END = '(?=$|[._+~-]|dev|post)';
const PEP_PRE = new RegExp(String.raw`^[._]?((?:alpha|beta|preview|pre|rc)(?:\.?\d+)?|[abc]\d+)${END}`, 'i');
const NUMBERED = new RegExp(String.raw`^[._]?(dev|post)\.?(\d*)${END}`, 'i');

export function parseVersion(text: string): Version {
  const plain = text.replace(/^[vV](?=\d)/, '');
  const [, tag = plain, count, commit] = DESCRIBED.exec(plain) ?? [];
  const release = RELEASE.exec(tag)?.[0] ?? tag.replace(/[-~].*/s, '');
  const rest = tag.slice(release.length);
  const marks = marksIn(rest, release.split(/[.-]/).length);
  if (!count) return { release, marks };
  const last = marks.at(-1);
  // Without a number, the count would be compared with that of the next pre-release.
  const numbered = last?.kind === 'pre' ? marks.with(-1, { ...last, text: last.text.replace(/\D$/, '$&0') }) : marks;
  const continuesPre = last?.kind === 'pre' && /[~-]/.test(rest);
  return { release, marks: [...numbered, { kind: 'snapshot', count, commit, continuesPre }] };
}

function marksIn(text: string, numbers: number): Mark[] {
  const [, sign, digits] = /^([-+])(\d+)$/.exec(text) ?? [];
  if (digits && numbers < 3)
    return [
      sign === '+'
        ? { kind: 'build', number: digits }
        : { kind: 'snapshot', count: digits, commit: undefined, continuesPre: false },
    ];
  const marks: Mark[] = [];
  for (let rest = text; rest; ) {
    const [length, mark] = markAtStart(rest);
    marks.push(mark);
    rest = rest.slice(length);
  }
  return marks;
}

function markAtStart(text: string): [length: number, mark: Mark] {
  if (UNTAGGED.test(text)) return [text.length, { kind: 'dev', number: text.slice(1).replaceAll('-', '.') }];
  const [, identifiers] = SEMVER_PRE.exec(text) ?? [];
  if (identifiers !== undefined)
    return [text.length, { kind: 'pre', text: text.startsWith('-') ? normalised(identifiers) : identifiers }];
  const [pre, word = ''] = PEP_PRE.exec(text) ?? [];
  if (pre) return [pre.length, { kind: 'pre', text: word.toLowerCase().replace(/^c/, 'rc') }];
  const [numbered, name = '', number] = NUMBERED.exec(text) ?? [];
  if (numbered)
    return [numbered.length, { kind: name.toLowerCase() === 'dev' ? 'dev' : 'post', number: number || '0' }];
  const [other = text] = /^.[^~-]*(?=~|-[A-Za-z])/s.exec(text) ?? [];
  return [other.length, { kind: 'other', text: other }];
}

/** apk knows these words in any case. The other formats would sort `RC2` below `beta1`. */
function normalised(identifiers: string): string {
  return identifiers
    .replaceAll('-', '.')
    .replace(/^(alpha|beta|dev|preview|pre|rc)(?![a-z])/i, (word) => word.toLowerCase());
}
