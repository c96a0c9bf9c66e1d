/** How two systems differ, in what the recipe's packages are to answer for. The runner works it out. */
import { merged } from '../../packages/audit/merged.ts';
import { isSystemFolder } from '../../packages/staging/system-folders.ts';

export interface CompareJob {
  /** The recipe's packages, of both releases. What any other package owns is not compared. */
  readonly own: readonly string[];
  /** As in `Verifier`. */
  readonly bookkeeping: string;
}

export interface System {
  /** Each path that a package owns, after that package's name. */
  readonly files: readonly (readonly [name: string, path: string])[];
  stat(path: string): Stat | undefined;
  list(folder: string): readonly string[];
  read(file: string): string;
}

export interface Stat {
  readonly kind: 'file' | 'folder' | 'link' | 'other';
  readonly mode: string;
  readonly owner: string;
  readonly target: string;
  readonly time: number;
}

export interface Difference {
  readonly path: string;
  /** The first of these in which they differ. Only the contents of packaged files and of settings are compared. */
  readonly what: 'presence' | 'kind' | 'target' | 'contents' | 'mode' | 'owner';
  readonly expected?: Stat | undefined;
  readonly actual?: Stat | undefined;
  /** The package that has it in the actual system. */
  readonly holder?: string | undefined;
}

/** What the tools of every system keep for themselves. Accounts stay on purpose. */
const BOOKKEEPING = [
  'dev|proc|run|sys|tmp',
  'etc/((passwd|group|g?shadow|sub[ug]id)-?|\\.pwd\\.lock|ld\\.so\\.cache|machine-id|hostname|hosts|resolv\\.conf)',
  'var/cache/(ldconfig|man)|usr/share/info/dir(\\.old)?|var/log/(faillog|lastlog|tallylog)',
];

/** No package removes these when they become empty. */
function isShared(folder: string): boolean {
  return isSystemFolder(folder) || /^\/etc\/systemd\/system\/[^/]+\.(wants|requires)$/.test(folder);
}

/** The files that `clean` has in /etc are compared whoever owns them: no dependency's script makes those anew each time. */
export function differencesBetween(
  expected: System,
  actual: System,
  { own, bookkeeping }: CompareJob,
  clean?: System,
): Difference[] {
  const unowned = new RegExp(`^/(${[...BOOKKEEPING, bookkeeping].join('|')})$`);
  const isSetting = (path: string): boolean => path.startsWith('/etc/') && clean?.stat(path)?.kind === 'file';
  // Packages may add their lines in any order.
  const linesIn = (side: System, path: string): string => side.read(path).split('\n').sort().join('\n');
  const [before, holders] = [expected, actual].map(
    ({ files }) => new Map(files.flatMap(([name, path]) => (own.includes(name) ? [[merged(path), name]] : []))),
  );
  const others = new Set(
    [...expected.files, ...actual.files].flatMap(([name, path]) => (own.includes(name) ? [] : merged(path))),
  );

  const changeOf = (path: string, one: Stat | undefined, other: Stat | undefined): Difference['what'] | undefined => {
    if (!one || !other) return 'presence';
    const isPackaged = one.kind === 'file' && before?.has(path) && holders?.has(path);
    if (one.kind === other.kind && isPackaged && expected.read(path) !== actual.read(path)) return 'contents';
    if (
      one.kind === 'file' &&
      other.kind === 'file' &&
      isSetting(path) &&
      linesIn(expected, path) !== linesIn(actual, path)
    )
      return 'contents';
    return (['kind', 'target', 'mode', 'owner'] as const).find((key) => one[key] !== other[key]);
  };
  const visit = (path: string, sides: readonly (System | undefined)[]): Difference[] => {
    if (unowned.test(path)) return [];
    const [one, other] = sides.map((side) => side?.stat(path));
    const what = changeOf(path, one, other);
    const inside = [one, other].map((stat, index) =>
      stat?.kind === 'folder' && what !== 'kind' ? sides[index] : undefined,
    );
    const names = new Set(inside.flatMap((side) => side?.list(path) ?? []));
    const below = [...names].sort().flatMap((name) => visit(`${path}/${name}`, inside));
    // A folder that only one of them has is told by what it holds.
    const isTold = what === 'presence' && (names.size > 0 || (inside.some(Boolean) && isShared(path)));
    if (!what || !path || isTold || (others.has(merged(path)) && !isSetting(path))) return below;
    return [{ path, what, expected: one, actual: other, holder: holders?.get(merged(path)) }, ...below];
  };
  return visit('', [expected, actual]);
}
