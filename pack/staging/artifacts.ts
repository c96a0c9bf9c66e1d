/** Adds the entries of `artifacts` to the plan: where each file goes, and with what mode. */
import { posix } from 'node:path';
import { type FileReader, hashOf, type Kind, type Status, walk } from '../files/file-system.ts';
import { expandGlob, isGlob } from '../files/globs.ts';
import type { Path } from '../files/text.ts';
import { Failure } from '../system.ts';
import { ODD_NAME } from './destdir.ts';
import type { Copy, Entry, StageJob } from './job.ts';
import { namedBy, type Plan, type Planned, planned, usualMode } from './plan.ts';

type CopyEntry = Entry & Copy;

/** A file or folder that an entry takes. */
interface Match {
  /** As the entry names it. */
  readonly from: Path;
  /** Where it is on the worker. */
  readonly source: Path;
  readonly follows: boolean;
}

export function planArtifacts(files: FileReader, job: StageJob, installed: Plan): Plan {
  const matches = job.entries.map((entry) => (entry.kind === 'copy' ? matchesOf(files, job.build, entry) : []));
  let plan = withEntries(files, job, installed, matches);
  // Only a whole plan shows whether a link leads to something of the packages.
  const links = new Map([...plan.paths.values()].flatMap((one) => (one.kind === 'link' ? [[one.source, one]] : [])));
  const followed = matches.map((ofEntry) =>
    ofEntry.map((match) => follow(files, job, plan, match, links.get(match.source))),
  );
  if (followed.flat().some(({ follows }) => follows)) plan = withEntries(files, job, installed, followed);
  for (const [index, entry] of job.entries.entries())
    if (entry.kind === 'copy' && matches[index]?.length === 0) requireUnit(plan, job, entry);
  return plan;
}

/** A name that exists is itself, whatever characters it has. Any other is a glob. */
function matchesOf(files: FileReader, build: Path, { from, category, origin }: CopyEntry): Match[] {
  const sourceOf = (path: Path): Path => (path.startsWith('/') ? path : `${build}/${path}`);
  const names = files.status(sourceOf(from)) ? [from.replace(/(?<=.)(\/\.?)+$/, '')] : expandGlob(files, build, from);
  if (names.length > 0 || category === 'any_unit')
    return names.map((name) => ({ from: name, source: sourceOf(name), follows: false }));
  const held = files.list(build).map(({ name }) => name);
  throw new Failure(`unmatched ${origin}`, `nothing matches ${from}; the build folder holds: ${held.join(' ')}`);
}

/**
 * A link that would lead to nothing of the packages is replaced by its file. One that leaves the build folder is meant
 * for the machine's own file, unless it is a text, as automake links COPYING.
 */
function follow(files: FileReader, { build }: StageJob, plan: Plan, match: Match, link: Planned | undefined): Match {
  const real = link && !plan.paths.has(namedBy(plan, link)) && files.resolve(match.source);
  if (!real) return match;
  const isText = link.entry?.kind === 'copy' && ['license', 'doc'].includes(link.entry.category);
  const follows = real.startsWith(`${build}/`) || (isText && files.status(real)?.kind === 'file');
  return follows ? { ...match, source: real, follows } : match;
}

/** A unit that is not in the build folder has to be installed already. */
function requireUnit({ paths }: Plan, { system }: StageJob, { from, origin }: CopyEntry): void {
  const places = ['/usr/lib', '/lib', '/etc'].map((folder) => `${folder}/systemd/system/${from}`);
  if (system === 'alpine') places.push(`/etc/init.d/${from.replace(/\.service$/, '')}`);
  if (!places.some((place) => paths.has(place))) throw new Failure(`unmatched ${origin}`);
}

function withEntries(files: FileReader, { entries }: StageJob, installed: Plan, matches: readonly Match[][]): Plan {
  const plan = {
    paths: new Map(installed.paths),
    actions: [...installed.actions],
  };
  // An entry may change a folder that is installed, and nothing else.
  for (const one of installed.paths.values()) if (one.kind === 'folder') plan.paths.set(one.path, { ...one });
  for (const [index, entry] of entries.entries()) {
    if (entry.kind === 'copy') addCopies(files, plan, entry, matches[index] ?? []);
    else {
      const { kind, path } = entry;
      const target = kind === 'link' ? entry.target : '';
      makeFolder(plan, entry, posix.dirname(path));
      place(plan, entry, planned(path, kind, kind === 'link' ? 0o777 : 0o755, { target }), true);
      plan.actions.push(kind === 'link' ? { kind, path, target } : { kind: 'make folder', path });
    }
  }
  return plan;
}

function addCopies(files: FileReader, plan: Plan, entry: CopyEntry, matches: readonly Match[]): void {
  const copies = matches.map(({ from, source, follows }) => {
    const kind = files.status(source)?.kind;
    const path = destinationOf(entry, from, kind, matches.length);
    makeFolder(plan, entry, posix.dirname(path));
    if (isInstalledText(files, plan.paths.get(path), entry, source)) plan.paths.delete(path);
    addFile(files, plan, entry, { path, source, from }, true);
    if (kind === 'folder')
      for (const below of walk(files, source))
        addFile(
          files,
          plan,
          entry,
          { path: posix.join(path, below.path), source: `${source}/${below.path}`, from },
          false,
        );
    return { kind: 'copy', from, path, follows } as const;
  });
  const folder = posix.dirname(copies[0]?.path ?? '/');
  const staysGlob = copies.every(
    ({ from, path, follows }) => !follows && from !== entry.from && path === posix.join(folder, posix.basename(from)),
  );
  if (copies[0] && staysGlob && isGlob(entry.from))
    plan.actions.push({ kind: 'copy matches', glob: entry.from, folder });
  else for (const copy of copies) plan.actions.push(copy);
}

/** Many a project installs its licence or its README just where the distro keeps those. */
function isInstalledText(files: FileReader, there: Planned | undefined, { category }: Copy, source: Path): boolean {
  if (there?.kind !== 'file' || there.entry || !['license', 'doc'].includes(category)) return false;
  const hash = (path: Path): string => hashOf('sha256', files.chunks(path));
  return files.status(source)?.kind === 'file' && hash(source) === hash(there.source);
}

function destinationOf({ folder, name, category }: CopyEntry, from: Path, kind: Kind | undefined, count: number): Path {
  const path = posix.resolve(folder, `./${name ?? ''}`, name && count === 1 ? '.' : posix.basename(from));
  const section = /\.([^.])[^.]*$/.exec(posix.basename(path, '.gz'))?.[1];
  const isLoosePage = category === 'manual' && kind !== 'folder' && posix.dirname(path) === '/usr/share/man';
  return isLoosePage && section ? `/usr/share/man/man${section}/${posix.basename(path)}` : path;
}

function addFile(
  files: FileReader,
  plan: Plan,
  entry: CopyEntry,
  { path, source, from }: Record<'path' | 'source' | 'from', Path>,
  isTop: boolean,
): void {
  const { kind, mode, size, inode } = files.status(source) as Status;
  const target = kind === 'link' ? (files.target(source) ?? '') : '';
  if (ODD_NAME.test(path + target))
    throw new Failure(`odd_name ${entry.origin}`, `a name below ${from} holds a tab or a line break`);
  // The names of one file cannot differ in their attributes.
  const twins =
    inode &&
    [inode, entry.category, entry.mode, entry.user, entry.group, entry.capabilities, entry.mode && isTop].join();
  const more = { source, sourceMode: mode, size, inode: twins, target };
  place(plan, entry, planned(path, kind, defaultMode(entry, kind, mode), more), isTop);
}

function defaultMode({ category }: Copy, kind: Kind, mode: number): number {
  if (kind === 'link') return 0o777;
  if (category === 'program') return 0o755;
  // A configuration file may be private on purpose. Only its owner may write it, and no bit is set-id.
  if (category === 'config') return (mode & 0o1755) | 0o600;
  return usualMode(kind, category === 'manual' || category === 'license' ? 0 : mode);
}

/** Folders may merge. The first gives the mode, unless the recipe does. The last that names an owner gives that. */
function place({ paths }: Plan, entry: Entry, fresh: Planned, isTop: boolean): void {
  const { path, kind } = fresh;
  if (path === '/') return;
  const one = paths.get(path) ?? fresh;
  if (one !== fresh && (kind !== 'folder' || one.kind !== 'folder'))
    throw new Failure(`taken ${entry.origin}`, `two artifacts are installed as ${path}`);
  const hasOwner = Boolean(entry.user ?? entry.group);
  if (!one.entry || hasOwner) Object.assign(one, { entry, hasGivenMode: entry.mode !== undefined });
  if (hasOwner) Object.assign(one, { user: entry.user ?? 'root', group: entry.group ?? 'root' });
  if (kind === 'file') one.capabilities = entry.capabilities;
  if (isTop && kind !== 'link') one.mode = entry.mode ?? one.mode;
  paths.set(path, one);
}

function makeFolder(plan: Plan, entry: Entry, path: Path): void {
  const { kind } = plan.paths.get(path) ?? {};
  if (path === '/' || kind === 'folder') return;
  if (kind)
    throw new Failure(
      `taken ${entry.origin}`,
      `${path} is needed as a folder, and another artifact is a file or link there`,
    );
  makeFolder(plan, entry, posix.dirname(path));
  plan.paths.set(path, planned(path, 'folder', 0o755));
}
