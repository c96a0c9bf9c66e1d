/** What a minimal image keeps of a Debian system. The runner works it out, inside that system. */
import { posix } from 'node:path';
import { closureOf, DATABASE, type Installed, parseRelations, parseStatus } from './database.ts';

export interface MinimizeJob {
  /** A Depends field. */
  readonly wanted: string;
  /** The system's `$PATH`. */
  readonly path: string;
  /** Whether the files go onto a base, which may have what a link leads to. */
  readonly hasBase: boolean;
}

/** The recipe's own packages. */
export interface Own {
  readonly names: readonly string[];
  /** What they need to run, where a scan has found that. Their Depends also has what only their scripts need. */
  readonly needs: string | undefined;
}

/** The system's files. A path that is not there gives undefined. */
export interface Files {
  list(folder: string): readonly { readonly name: string; readonly kind: 'folder' | 'link' | 'other' }[];
  /** Of a regular file, or of a link to one. */
  read(path: string, length?: number): string | undefined;
  target(link: string): string;
  /** With every link followed. */
  resolve(path: string): string | undefined;
}

export interface Minimal {
  /** Each after its folder. */
  readonly paths: readonly string[];
  /** Those of the recipe's own packages, which replace a base's. */
  readonly own: readonly string[];
  /** The top folders that are links into /usr. */
  readonly merged: readonly string[];
  /** dpkg's status file for the packages that stay. */
  readonly status: string;
}

/** Of a dependency's documents only the copyright file stays: licences ask for it. */
const DOCUMENT = /^\/usr\/share\/(?!doc\/[^/]*(\/copyright)?$)(doc|man|info|locale|lintian|bug)\/./;
/** Of what maintainer scripts made: caches, logs, backups, and what an engine mounts. */
const TRANSIENT =
  /^\/(var\/(cache|log|tmp|lib\/dpkg)|tmp|run|usr\/share\/(man|info))\/|^\/etc\/(.*-|\.pwd\.lock|hostname|hosts|resolv\.conf)$/;
/** Folders of dropped packages in which those that stay keep their state. */
const STATE = ['/etc/alternatives', '/etc/systemd', '/etc/systemd/system', DATABASE, `${DATABASE}/info`];
const MOUNTED = /^\/(proc|sys|dev)$/;

export function minimalImage(files: Files, job: MinimizeJob, own: Own): Minimal {
  const installed = parseStatus(files.read(`${DATABASE}/status`) ?? '');
  const merged = files
    .list('/')
    .flatMap(({ name, kind }) => (kind === 'link' && /^(s?bin|lib(x?32|64)?)$/.test(name) ? name : []));
  const real = (path: string): string => (merged.some((top) => path.startsWith(`/${top}/`)) ? `/usr${path}` : path);
  const listed = (one: Installed): string[] => (files.read(`${one.info}.list`) ?? '').split('\n').filter(Boolean);
  const pathsOf = new Map(installed.map((one) => [one, new Set(listed(one).map(real))]));

  const ownPackages = installed.filter(({ name }) => own.names.includes(name));
  const ownPaths = ownPackages.flatMap(listed);
  // Debian takes a shell for granted. A script needs its interpreter all the same.
  const interpreters = interpretersOf(files, ownPaths, job.path);
  const interpreting = installed.filter((one) => interpreters.some((path) => pathsOf.get(one)?.has(path)));
  const wanted = [job.wanted, own.needs ?? own.names.join(), ...interpreting.map(({ name }) => name)];
  const closure = closureOf(installed, parseRelations(wanted.join()));
  // base-files has /etc/os-release, by which scanners know the distro. What it depends on is only needed to install it.
  const kept = installed.filter((one) => closure.has(one) || ownPackages.includes(one) || one.name === 'base-files');

  const owned = new Set([...pathsOf.values()].flatMap((paths) => [...paths]));
  const needed = new Set([
    ...STATE,
    ...kept.flatMap((one) => [
      ...[...(pathsOf.get(one) ?? [])].filter((path) => ownPackages.includes(one) || !DOCUMENT.test(path)),
      `${one.info}.list`,
      `${one.info}.md5sums`,
    ]),
  ]);
  // A path that no package owns was made by a maintainer script. It stays if its folder does.
  const { paths, links } = walk(files, (path) => needed.has(path) || !(owned.has(path) || TRANSIENT.test(path)));
  const ownLinks = new Set(ownPaths.map(real));
  if (!job.hasBase)
    dropDangling(
      files,
      paths,
      links.filter((link) => !ownLinks.has(link)),
    );
  return { paths: [...paths], own: ownPaths, merged, status: kept.map(({ stanza }) => `${stanza}\n\n`).join('') };
}

/** The real paths of what the `#!` lines of these packages' programs name, `env` and what it finds. */
function interpretersOf(files: Files, paths: readonly string[], searchPath: string): string[] {
  const named = paths
    .filter((path) => /^\/usr\/(s?bin|libexec)\//.test(path))
    .flatMap((path) => /^#! *(?:(\/\S*\/env) +)?(\S+)/.exec(files.read(path, 128) ?? '')?.slice(1) ?? []);
  return [...new Set(named)].filter(Boolean).flatMap((name) => {
    const places = name.includes('/') ? [name] : searchPath.split(':').map((folder) => `${folder}/${name}`);
    return places.map((place) => files.resolve(place)).find(Boolean) ?? [];
  });
}

/** All at the top, and below that what `keeps` allows. */
function walk(files: Files, keeps: (path: string) => boolean): { paths: Set<string>; links: string[] } {
  const [paths, links] = [new Set<string>(), [] as string[]];
  const visit = (folder: string): void => {
    for (const { name, kind } of files.list(folder || '/').toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = `${folder}/${name}`;
      if (folder ? !keeps(path) : MOUNTED.test(path)) continue;
      paths.add(path);
      if (kind === 'link') links.push(path);
      if (kind === 'folder') visit(path);
    }
  };
  visit('');
  return { paths, links };
}

/** Drops the links that lead to what was dropped, such as alternatives, and then those that led to these. */
function dropDangling(files: Files, paths: Set<string>, links: readonly string[]): void {
  const targets = links.flatMap((link) => {
    const target = posix.resolve(posix.dirname(link), files.target(link));
    const folder =
      !/^\/(proc|sys|dev|run)(\/|$)|^\/$/.test(target) && files.resolve(link) && files.resolve(posix.dirname(target));
    return folder ? [{ link, target: posix.join(folder, posix.basename(target)) }] : [];
  });
  for (let before = -1; before !== paths.size; ) {
    before = paths.size;
    for (const { link, target } of targets) if (!paths.has(target)) paths.delete(link);
  }
}
