/** The plan: every path of the packages, as staging decides it before anything is copied. */
import { posix } from 'node:path';
import type { Kind } from '../files/file-system.ts';
import { aliasOf } from '../files/merged-usr.ts';
import type { Path } from '../files/text.ts';
import type { Action } from './actions.ts';
import type { Traits } from './file-list.ts';
import type { Entry } from './job.ts';

export interface Planned {
  path: Path;
  readonly kind: Kind;
  mode: number;
  hasGivenMode: boolean;
  user: string;
  group: string;
  capabilities: string | undefined;
  target: Path;
  /** Undefined for `$DESTDIR`, and for a folder that only holds others. */
  entry: Entry | undefined;
  /** What a file is copied from. */
  readonly source: Path;
  readonly sourceMode: number;
  size: number;
  /** The same for all that are to be names of one file. */
  inode: string | undefined;
  /** True for a folder of the system. */
  isShared?: boolean;
  /** True for a manual or info page that staging compresses. Its path already ends in `.gz`. */
  isPage?: boolean;
  /** What `artifacts.installed` says. */
  isConfig?: boolean;
  keepsSymbols?: boolean;
  /** The packaged files that it cannot work without. */
  readonly uses: Planned[];
  readonly traits: Traits;
}

export interface Plan {
  readonly paths: Map<Path, Planned>;
  readonly actions: Action[];
}

/** Root's, and with no source unless one is given. */
export function planned(path: Path, kind: Kind, mode: number, more: Partial<Planned> = {}): Planned {
  // V8 takes far more room for an object that is spread together.
  const plain: Planned = {
    path,
    kind,
    mode,
    hasGivenMode: false,
    user: 'root',
    group: 'root',
    capabilities: undefined,
    target: '',
    source: '',
    sourceMode: mode,
    size: 0,
    inode: undefined,
    entry: undefined,
    isShared: false,
    uses: [],
    traits: {},
  };
  return Object.assign(plain, more);
}

export function isExecutable(mode: number): boolean {
  return (mode & 0o111) > 0;
}

/** The mode that Debian's dh_fixperms would give it. */
export function usualMode(kind: Kind, sourceMode: number): number {
  return kind === 'folder' || isExecutable(sourceMode) ? 0o755 : 0o644;
}

/** As many as Linux follows. */
const MOST_LINKS = 40;

/** The path once it is installed, with the packaged links among its folders followed. It may be a link itself. */
export function inRealFolder({ paths }: Plan, path: Path): Path {
  const rest = path.split('/').filter((name) => name !== '' && name !== '.');
  let reached = '/';
  for (let hops = 0; rest.length > 0; ) {
    const next = posix.join(reached, rest.shift() ?? '');
    const { kind, target = '' } = paths.get(next) ?? {};
    if (kind !== 'link' || rest.length === 0 || ++hops > MOST_LINKS) reached = next;
    else {
      rest.unshift(...target.split('/').filter(Boolean));
      if (target.startsWith('/')) reached = '/';
    }
  }
  return reached;
}

/** The path that a link names. */
export function namedBy(plan: Plan, { path, target }: Planned): Path {
  return inRealFolder(plan, target.startsWith('/') ? target : `${posix.dirname(path)}/${target}`);
}

/** What the packages have at a path, on a system with a merged /usr. */
export function plannedAt(plan: Plan, path: Path): Planned | undefined {
  const real = plan.paths.has(path) ? path : inRealFolder(plan, path);
  return plan.paths.get(real) ?? plan.paths.get(aliasOf(real) ?? '');
}

/** The last path to which packaged links lead from this one. Undefined if they form a circle. */
export function endOf(plan: Plan, path: Path): Path | undefined {
  let reached = path;
  for (let hops = 0; hops < MOST_LINKS; hops++) {
    const found = plannedAt(plan, reached);
    if (found?.kind !== 'link') return reached;
    reached = namedBy(plan, found);
  }
  return undefined;
}

/** The packaged file or folder that a program gets when it opens this path. */
export function packagedAt(plan: Plan, path: Path): Planned | undefined {
  const end = endOf(plan, path);
  return end === undefined ? undefined : plannedAt(plan, end);
}

const MOST_SHOWN = 100;

/** For the log, when a pattern of the recipe matches nothing. */
export function listing(paths: readonly Path[]): string {
  return ['the files are:', ...paths.slice(0, MOST_SHOWN), ...(paths.length > MOST_SHOWN ? ['and more'] : [])].join(
    '\n  ',
  );
}
