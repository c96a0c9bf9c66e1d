/** Writes each package and its -dbgsym, as deb(5) describes them. */
import { createHash } from 'node:crypto';
import type { Compression } from '../../../spec/index.ts';
import { chained, mapLazily, unique } from '../../collections.ts';
import { arOf, LARGEST_MEMBER } from '../../files/ar.ts';
import { type Chunks, chunksOfText, readJson } from '../../files/file-system.ts';
import { fileOf, folderOf, type Member, tarOf } from '../../files/tar.ts';
import { bytesOf, compareText, type Path } from '../../files/text.ts';
import { gzipped, writeCompressed } from '../../packing/compress.ts';
import { type PackJob, readList, SUFFIXES } from '../../packing/job.ts';
import { inTreeOrder, membersOf, ownedByRoot } from '../../packing/members.ts';
import { filesOf, type Listed, symbolsOf } from '../../staging/file-list.ts';
import { Failure, type System } from '../../system.ts';
import { builtUsing } from './built-using.ts';
import { copyrightFile, licenceTexts } from './documents.ts';
import { shlibsName, triggersOf } from './libraries.ts';
import { maintainerScripts } from './maintainer-scripts.ts';
import { relationsOf } from './relations.ts';
import {
  type DebPackage,
  type DebRelease,
  descriptionOf,
  paragraph,
  withoutEpoch,
  withoutRevision,
} from './release.ts';
import { SCANNED } from './scan.ts';
import { simplified } from './simplify.ts';

export interface DebJob extends PackJob, DebRelease {
  /** What the scan wrote. */
  readonly scanned: Path;
  /** True if the recipe names the compression. */
  readonly isCompressionChosen: boolean;
}

/** One file to write. */
interface Deb {
  readonly name: string;
  readonly architecture: string;
  readonly members: readonly Member[];
  /** By name, beside `control` and `md5sums`. */
  readonly controlFiles: readonly (readonly [name: string, text: string])[];
  readonly conffiles: readonly Path[];
  readonly compression: Compression;
  control(installedSize: number): string;
}

export async function packDeb(given: DebJob, system: System): Promise<void> {
  // A lock, or the user's own worker, may lack the program for the distro's default.
  const isAtHand = given.isCompressionChosen || given.compression.method !== 'zstd' || system.has('zstd');
  const job: DebJob = isAtHand ? given : { ...given, compression: { method: 'gzip', level: 6 } };
  const { files } = system;
  const list = readList(files, job.staged);
  const libraries = readJson<[string, string][]>(files, `${job.scanned}/${SCANNED}`);
  const documents = {
    copyright: bytesOf(copyrightFile(job, licenceTexts(files, job.staged, list), list)),
    'changelog.Debian.gz': await gzipped(system, job.changelog),
  };
  for (const pkg of job.packages) {
    const own = filesOf(list, pkg.name);
    const members = withDocuments(job, pkg, membersOf(files, job, own), documents);
    const found = libraries.flatMap(([name, relation]) => (name === pkg.name ? relation : []));
    const debs = [binaryDeb(job, pkg, list, members, found)];
    if (symbolsOf(list, pkg.name).length > 0) debs.push(symbolsDeb(job, system, pkg, symbolsOf(list, pkg.name)));
    await Promise.all(debs.map((deb) => writeDeb(job, system, deb)));
  }
}

const DOCUMENTS = 'usr/share/doc';

/** Adds those that the package does not have itself, and none if its folder is a link to another package's. */
function withDocuments(
  { fileTime }: DebJob,
  { name }: DebPackage,
  members: readonly Member[],
  documents: Record<string, Buffer>,
): Member[] {
  const folder = `${DOCUMENTS}/${name}`;
  if (members.some(({ path, kind }) => path === folder && kind !== 'folder')) return [...members];
  const texts = Object.entries(documents).map(([file, text]) => fileOf(`${folder}/${file}`, text, fileTime));
  return withAdded(members, [
    ...['usr', 'usr/share', DOCUMENTS, folder].map((path) => folderOf(path, fileTime)),
    ...texts,
  ]);
}

function withAdded(members: readonly Member[], added: readonly Member[]): Member[] {
  return [...members, ...added.filter(({ path }) => !members.some((one) => one.path === path))].sort(inTreeOrder);
}

function binaryDeb(
  job: DebJob,
  pkg: DebPackage,
  list: readonly Listed[],
  members: readonly Member[],
  libraries: readonly string[],
): Deb {
  const { name } = pkg;
  const { version } = job;
  const own = filesOf(list, name);
  const architecture = pkg.isNoarch ? 'all' : job.architecture;
  const fields = relationsOf(job, pkg, list, { sourceVersion: version, binaryVersion: version, libraries });
  const conffiles = own.flatMap(({ category, path }) => (category === 'config' ? path : []));
  const sonames = unique(own.flatMap(({ traits }) => (traits.public && shlibsName(traits.soname)) || [])).sort();
  const lists = Object.entries({
    conffiles: conffiles.map((path) => `${path}\n`).join(''),
    shlibs: sonames.map((soname) => `${soname} ${name} (>= ${withoutRevision(version)})\n`).join(''),
    triggers: triggersOf(own),
  });
  return {
    ...{ name, architecture, members, conffiles, compression: job.compression },
    controlFiles: [...maintainerScripts(job, pkg, list), ...lists.filter(([, text]) => text)],
    control: (size) =>
      paragraph({
        Package: name,
        Source: name === job.name ? '' : job.name,
        Version: version,
        Architecture: architecture,
        Maintainer: job.maintainer,
        'Installed-Size': size,
        ...simplified(fields, `${name} (= ${version})`),
        ...builtUsing(pkg, list),
        Section: pkg.section || job.section,
        Priority: 'optional',
        'Multi-Arch': pkg.multiArch,
        Homepage: job.website,
        Description: descriptionOf(pkg),
      }),
  };
}

function symbolsDeb(job: DebJob, system: System, pkg: DebPackage, symbols: readonly Listed[]): Deb {
  const name = `${pkg.name}-dbgsym`;
  const architecture = pkg.isNoarch ? 'all' : job.architecture;
  const folders = ['usr/share', DOCUMENTS].map((path) => folderOf(path, job.fileTime));
  const link: Member = { ...fileOf(`${DOCUMENTS}/${name}`, '', job.fileTime, 0o777), kind: 'link', target: pkg.name };
  const ids = symbols.flatMap(({ path }) => /\.build-id\/(..)\/(.*)\.debug$/.exec(path)?.slice(1).join('') ?? []);
  return {
    ...{ name, architecture, controlFiles: [], conffiles: [] },
    members: withAdded(membersOf(system.files, job, symbols), [...folders, link]),
    // The symbols are compressed already, so more would only take time.
    compression: { method: 'gzip', level: 1 },
    control: (size) =>
      paragraph({
        Package: name,
        Source: job.name,
        Version: job.version,
        'Auto-Built-Package': 'debug-symbols',
        Architecture: architecture,
        Maintainer: job.maintainer,
        'Installed-Size': size,
        Depends: `${pkg.name} (= ${job.version})`,
        Section: 'debug',
        Priority: 'optional',
        'Multi-Arch': pkg.multiArch === 'same' ? 'same' : '',
        Description: `debug symbols for ${pkg.name}`,
        'Build-Ids': ids.join(' '),
      }),
  };
}

async function writeDeb({ out, version, fileTime }: DebJob, system: System, deb: Deb): Promise<void> {
  const { files } = system;
  const { name, members, conffiles, compression } = deb;
  const archive = async (
    part: string,
    all: Iterable<Member>,
  ): Promise<{ name: string; size: number; contents: Chunks }> => {
    const path = `${system.scratch}/${name}.${part}`;
    const named = mapLazily(all, (one) => ({
      ...one,
      path: `./${one.path}`,
      target: one.kind === 'hard link' ? `./${one.target}` : one.target,
    }));
    await writeCompressed(system, path, tarOf(chained([folderOf('.', fileTime)], named), 'gnu'), compression);
    return {
      name: `${part}.tar${SUFFIXES[compression.method]}`,
      size: files.status(path)?.size ?? 0,
      contents: files.chunks(path),
    };
  };
  const sums = new Map<Path, string>();
  // Links come last, as dpkg-deb has them: a library is then in place before the link that names it.
  const ordered = [...members.filter(({ kind }) => kind !== 'link'), ...members.filter(({ kind }) => kind === 'link')];
  const data = await archive(
    'data',
    mapLazily(ordered, (one) => ({ ...ownedByRoot(one), contents: () => summing(one, sums) })),
  );
  if (data.size > LARGEST_MEMBER) throw new Failure('too_large', `the files of ${name} take ${data.size} bytes`);

  const unsummed = new Set(conffiles);
  const md5sums = mapLazily(members, ({ path, kind, target }) =>
    (kind === 'file' || kind === 'hard link') && !unsummed.has(`/${path}`)
      ? `${sums.get(target || path) ?? EMPTY_SUM}  ${path}\n`
      : '',
  );
  const texts: (readonly [string, string | Buffer])[] = [
    ...deb.controlFiles,
    ['control', deb.control(installedKibibytes(deb))],
    ['md5sums', Buffer.concat([...chunksOfText(md5sums)])],
  ];
  const modeOf = (text: string | Buffer): number => (typeof text === 'string' && text.startsWith('#!') ? 0o755 : 0o644);
  const control = await archive(
    'control',
    texts
      .flatMap(([file, text]) => (text.length > 0 ? fileOf(file, text, fileTime, modeOf(text)) : []))
      .sort((a, b) => compareText(a.path, b.path)),
  );
  const format = { name: 'debian-binary', size: 4, contents: [Buffer.from('2.0\n')] };
  const file = `${name}_${withoutEpoch(version)}_${deb.architecture}.deb`;
  files.write(`${out}/${file}`, arOf([format, control, data], fileTime));
  for (const part of ['data', 'control']) files.remove(`${system.scratch}/${name}.${part}`);
  system.log(`packed ${file}`);
}

const EMPTY_SUM = 'd41d8cd98f00b204e9800998ecf8427e';

/** Notes the file's MD5 while it is read for the archive, so that it is read once. */
function* summing({ path, contents }: Member, sums: Map<Path, string>): Chunks {
  const hash = createHash('md5');
  for (const chunk of contents()) {
    hash.update(chunk);
    yield chunk;
  }
  sums.set(path, hash.digest('hex'));
}

/** As dpkg-gencontrol counts it, with the top folder and DEBIAN. */
function installedKibibytes({ members, controlFiles }: Deb): number {
  const sizes = members.map(
    ({ kind, size, target }) => ({ file: size, link: target.length, 'hard link': 0, folder: 1, pipe: 1 })[kind],
  );
  return [...sizes, ...controlFiles.map(([, text]) => text.length)].reduce(
    (sum, size) => sum + Math.ceil(size / 1024),
    2,
  );
}
