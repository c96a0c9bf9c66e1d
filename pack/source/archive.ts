/**
 * Makes the archive of one source. All revisions of a version share it, so it depends on nothing that is the packager's:
 * no date, no patch and no recipe.
 */
import { posix } from 'node:path';
import { chained, mapLazily } from '../collections.ts';
import { copyTree, type FileReader, type Found, hashOf, readLines, walk } from '../files/file-system.ts';
import { fileOf, folderOf, type Member, ROOT, tarOf } from '../files/tar.ts';
import { compareText, type Path } from '../files/text.ts';
import { writeCompressed } from '../packing/compress.ts';
import { foldersAbove } from '../staging/divide.ts';
import { outputOf, type System } from '../system.ts';

export interface ArchiveJob {
  readonly tree: Path;
  /** Gets `ARCHIVED`. */
  readonly out: Path;
  /** The name of its one top folder. */
  readonly top: string;
  /** The archive from which the tree was extracted. It is taken as it is, if that gives the same tree. */
  readonly original?: Path | undefined;
  readonly leftOut?: LeftOut | undefined;
  /** The packager's files in the tree. They are set aside, and travel with the packaging. */
  readonly aside?: Aside | undefined;
  /** Whether its name is to have its hash. */
  readonly isHashed: boolean;
  /** True if all distros have to give the same bytes, as for Debian's pool. That takes twice as long. */
  readonly isForEveryDistro: boolean;
}

/** A file with a line for each path that no source package may have, and what goes before the tree's paths in there. */
export interface LeftOut {
  readonly list: Path;
  readonly prefix: Path;
}

interface Aside {
  readonly paths: readonly Path[];
  /** Given for a context: the names of the recipe and its lock. Those, any patch and any empty folder are set aside too. */
  readonly recipeNames: readonly string[] | undefined;
  /** The tree after its patches. */
  readonly from: Path;
}

export const ARCHIVED = { archive: 'archive', about: 'about', aside: 'aside' } as const;

/** What `ARCHIVED.about` holds. */
export interface Archived {
  /** What follows `.tar`. */
  readonly suffix: string;
  /** The `--strip-components` with which tar gives the tree. */
  readonly depth: number;
  /** True if it is upstream's own, which has what is set aside too. */
  readonly isOriginal: boolean;
  readonly hash: string | undefined;
  /** True if it has only a note that there are no sources. */
  readonly isEmpty: boolean;
  readonly aside: readonly Path[];
}

/** 2000-01-01: old enough to be no file's real time, and new enough for lintian. */
export const TIME = 946_684_800;
const NOTE = 'This package has no upstream sources. Its packaging holds all that it is made of.\n';

export async function archive(job: ArchiveJob, system: System): Promise<void> {
  const { files } = system;
  const { tree, out, top } = job;
  const isLeftOut = leftOutBy(files, job.leftOut);
  const aside = setAside(system, job, isLeftOut);
  const isAside = new Set(aside);
  let isWhole = true;
  const found = [
    ...walk(files, tree, ({ path }) => {
      if (isLeftOut(path)) isWhole = false;
      return isLeftOut(path) || isAside.has(path);
    }),
  ];
  const path = `${out}/${ARCHIVED.archive}`;
  const original = job.original && isWhole ? await layoutOf(system, job.original) : undefined;
  const isEmpty = !original && !found.some(({ kind }) => kind !== 'folder');
  if (original) files.write(path, files.chunks(job.original ?? ''));
  else {
    const members = chained(
      [folderOf(top, TIME)],
      mapLazily(treeMembers(files, tree, found, top, TIME), withUsualMode),
      isEmpty ? [fileOf(`${top}/${EMPTY_NOTE}`, NOTE, TIME)] : [],
    );
    const [compressor, level] = job.isForEveryDistro ? [withGzipAlone(system), 1] : [system, 3];
    await writeCompressed(compressor, path, tarOf(members, 'gnu'), { method: 'gzip', level });
  }
  const hash = job.isHashed ? hashOf('sha256', files.chunks(path)).slice(0, 8) : undefined;
  const about: Archived = { suffix: '.gz', depth: 1, ...original, isOriginal: Boolean(original), hash, isEmpty, aside };
  files.write(`${out}/${ARCHIVED.about}`, JSON.stringify(about));
}

/** A checkout's modes depend on the umask of whoever made it. The packaging sets those of the installed files. */
function withUsualMode(member: Member): Member {
  return member.kind === 'link' ? member : { ...member, mode: member.mode & 0o111 ? 0o755 : 0o644 };
}

/** Each distro has another release of libdeflate, or none. */
function withGzipAlone(system: System): System {
  return { ...system, has: () => false };
}

const PATCHES = /^patches\/|\.(patch|diff)$/;
export const EMPTY_NOTE = 'README.no-sources';

/** Gives a test for a path of the tree, which also holds for all below a listed folder. */
export function leftOutBy(files: FileReader, leftOut: LeftOut | undefined): (path: Path) => boolean {
  const listed = new Set(leftOut ? readLines(files, leftOut.list) : []);
  const isListed = (path: Path): boolean => path !== '.' && (listed.has(path) || isListed(posix.dirname(path)));
  return (path) => listed.size > 0 && isListed(`${leftOut?.prefix}${path}`);
}

function setAside({ files }: System, { tree, out, aside }: ArchiveJob, isLeftOut: (path: Path) => boolean): Path[] {
  files.makeFolder(`${out}/${ARCHIVED.aside}`);
  if (!aside) return [];
  const { recipeNames } = aside;
  // Also the patches that this revision does not apply, as the next may.
  const isPackagers = (path: Path): boolean =>
    PATCHES.test(path) || Boolean(recipeNames?.includes(posix.basename(path)));
  const named = new Set(
    aside.paths.filter((path) => files.status(`${tree}/${path}`) ?? files.status(`${aside.from}/${path}`)),
  );
  const found = recipeNames ? [...walk(files, tree, ({ path }) => isLeftOut(path))] : [];
  for (const { path, kind } of found) if (kind !== 'folder' && isPackagers(path)) named.add(path);
  const isBelowNamed = (path: Path): boolean => foldersAbove(`/${path}`).some((folder) => named.has(folder.slice(1)));
  // A folder that holds nothing else may be new in this revision.
  const holders = new Set<Path>();
  for (const { path, kind } of found) if (kind !== 'folder' && !named.has(path)) holders.add(posix.dirname(path));
  const kept = [...holders].filter((folder) => !named.has(folder) && !isBelowNamed(folder));
  const needed = new Set(kept.flatMap((folder) => [`/${folder}`, ...foldersAbove(`/${folder}`)]));
  for (const { path, kind } of found) if (kind === 'folder' && !needed.has(`/${path}`)) named.add(path);
  const outermost = [...named].filter((path) => !isLeftOut(path) && !isBelowNamed(path)).sort(compareText);
  for (const path of outermost) copyTree(files, `${aside.from}/${path}`, `${out}/${ARCHIVED.aside}/${path}`);
  for (const { path } of [...walk(files, `${out}/${ARCHIVED.aside}`)])
    if (isLeftOut(path)) files.remove(`${out}/${ARCHIVED.aside}/${path}`);
  return outermost;
}

/** The found files of a folder as root's, below `top`. */
export function* treeMembers(
  files: FileReader,
  tree: Path,
  found: Iterable<Found>,
  top: Path,
  time: number,
): Iterable<Member> {
  const firstNames = new Map<string, Path>();
  for (const { path: below } of found) {
    const [source, path] = [`${tree}/${below}`, posix.join(top, below)];
    const { kind = 'special', mode = 0, size = 0, inode } = files.status(source) ?? {};
    if (kind === 'special') continue;
    const first = inode && firstNames.get(inode);
    if (inode && !first) firstNames.set(inode, path);
    const target = first || (kind === 'link' ? (files.target(source) ?? '') : '');
    yield {
      path,
      kind: first ? 'hard link' : kind,
      mode,
      ...ROOT,
      time,
      target,
      size,
      contents: () => files.chunks(source, 0, size),
    };
  }
}

/** The methods that every dpkg-source and rpmbuild reads, by the first bytes of a file. */
const METHODS = { '.gz': '1f8b', '.bz2': '425a68', '.xz': 'fd377a585a00' };
/** Extracting drops what macOS adds, and the distros' tools do not. */
const OF_MACOS = /(^|\/)(__MACOSX|\.DS_Store|\._[^/]*)(\/|$)/;

/** Undefined for an archive that the distros' tools would unpack otherwise than we do. `top` is its one folder, if any. */
export async function layoutOf(
  system: System,
  file: Path,
): Promise<(Pick<Archived, 'suffix' | 'depth'> & { top: string }) | undefined> {
  const start = system.files.read(file, 0, 6)?.toString('hex') ?? '';
  const [suffix] = Object.entries(METHODS).find(([, magic]) => start.startsWith(magic)) ?? [];
  const listed = suffix ? (await outputOf(system, ['tar', '--list', '--file', file])).split('\n').filter(Boolean) : [];
  const hasDot = listed.every((name) => name.startsWith('./'));
  const names = listed.map((name) => (hasDot ? name.slice(2) : name)).filter(Boolean);
  if (!suffix || names.length === 0 || names.some((name) => OF_MACOS.test(name) || /^\.?\//.test(name)))
    return undefined;
  const first = names[0]?.split('/')[0] ?? '';
  const top = names.every((name) => name.startsWith(`${first}/`)) ? first : '';
  return { suffix, top, depth: Number(hasDot) + Number(top !== '') };
}
