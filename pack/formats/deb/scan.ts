/** Asks dpkg-shlibdeps which of the distro's packages have the libraries that the files need. */
import { createHash, type Hash, randomUUID } from 'node:crypto';
import { groupBy, unique } from '../../collections.ts';
import { readElf } from '../../files/elf.ts';
import { copyTree, type FileReader, readText } from '../../files/file-system.ts';
import { bytesOf, type Path, textOf } from '../../files/text.ts';
import { glibcFor, mayNeed, needsOf, nothing, spellNeeds } from '../../needs/needs.ts';
import { readList } from '../../packing/job.ts';
import { type Listed, STAGED } from '../../staging/file-list.ts';
import { Failure, type System } from '../../system.ts';
import { foreignRelations } from './foreign-scan.ts';
import { libraryFolders, namesakesIn, privateShlibs, sonameLinks } from './libraries.ts';
import { debNeeds } from './relations.ts';

export interface ScanDebJob {
  /** The folder `linked` of staging. */
  readonly linked: Path;
  /** Gets `needs`, with a line for each relation on the distro, and `SCANNED`. */
  readonly out: Path;
  /** Keeps earlier answers, as dpkg-shlibdeps is slow and most edits change no name of a symbol. */
  readonly cache: Path;
  readonly autoRequires: boolean;
  /** True if the worker has no libraries for the files' architecture. */
  readonly isForeign?: boolean;
}

/** The name of a file that lists `[package, relation]`. */
export const SCANNED = 'libraries';
/** dpkg-shlibdeps takes a library for the package's own only in this layout. */
const TREE = 'debian/package';
/**
 * dpkg gives the release in which a function came into the worker's libc.so.6, also to a file that takes it from the
 * library that had it before. A bound with a revision is Debian's own, and stays.
 */
const LIBC = /^libc6 \(>= [\d.]+\)$/;

export async function scanDeb(job: ScanDebJob, system: System): Promise<void> {
  const { files } = system;
  const list = job.autoRequires ? readList(files, job.linked) : [];
  const linked = list.filter((one) => one.traits.dynamic && mayNeed(one));
  const question = linked.length > 0 && !job.isForeign ? questionOf(system, job, list) : undefined;
  const found: [string, string][] = [];
  const namesakesOf = namesakesIn(list);
  // Only a file that uses a private library is told of those, and not of one whose soname it takes from the distro.
  const groupOf = (one: Listed): string => JSON.stringify([one.package, one.traits.private && namesakesOf(one)]);
  for (const group of groupBy(linked, groupOf).values()) {
    const relations = question
      ? await askOnce(system, job, list, group, question)
      : unique(foreignRelations(files, job.linked, list, group));
    const glibc = glibcFor(group);
    for (const relation of relations)
      found.push([group[0].package, glibc && LIBC.test(relation) ? `libc6 (>= ${glibc})` : relation]);
  }
  const others = [...groupBy(list, (one) => one.package).values()].flatMap((own) =>
    spellNeeds(needsOf(own), debNeeds(nothing)),
  );
  files.write(`${job.out}/${SCANNED}`, JSON.stringify(found));
  files.write(
    `${job.out}/needs`,
    unique([...others, ...found.map(([, relation]) => relation)])
      .map((one) => `${one}\n`)
      .join(''),
  );
}

async function askOnce(
  system: System,
  job: ScanDebJob,
  list: readonly Listed[],
  group: readonly Listed[],
  question: Hash,
): Promise<string[]> {
  const { files } = system;
  const usesPrivate = group.some(({ traits }) => traits.private);
  const args = [
    ...(usesPrivate ? ['-Lown-libraries'] : []),
    ...libraryFolders(list, usesPrivate).map((folder) => `-l${system.scratch}/${TREE}${folder}`),
    ...group.map(({ path }) => `-e${TREE}${path}`),
  ];
  const kept = `${job.cache}/${question.copy().update(JSON.stringify(args)).digest('hex')}`;
  if (!files.status(kept)) {
    files.write(`${system.scratch}/own-libraries`, privateShlibs(list, group.flatMap(namesakesIn(list))));
    const draft = `${kept}.${randomUUID()}`;
    files.write(draft, await ask(system, job, list, args));
    files.move(draft, kept);
  }
  return /^shlibs:Depends=(.+)/m.exec(readText(files, kept))?.[1]?.split(', ') ?? [];
}

async function ask(system: System, job: ScanDebJob, list: readonly Listed[], args: readonly string[]): Promise<string> {
  const { files, scratch: folder } = system;
  if (!files.status(`${folder}/${TREE}`)) {
    copyTree(files, `${job.linked}/${STAGED.root}`, `${folder}/${TREE}`);
    files.makeFolder(`${folder}/${TREE}/DEBIAN`);
    files.write(`${folder}/debian/control`, 'Source: package\n\nPackage: package\nArchitecture: any\n');
    for (const { path, target } of sonameLinks(list)) files.symlink(target, `${folder}/${TREE}${path}`);
  }
  // Through xargs, as a name need not be UTF-8.
  const command = ['xargs', '-0', '-s', '1000000', 'dpkg-shlibdeps', '-O', '--ignore-missing-info', '--warnings=0'];
  const { status, output, errors } = await system.run(command, { folder, input: [bytesOf(args.join('\0'))] });
  if (status === 0) return textOf(output);
  // It names the paths of this layout, among advice for its own users.
  const lacks = [...errors.matchAll(/cannot find library (\S*) needed by debian\/package(.*) \(ELF/g)];
  throw new Failure('no_library', lacks.map(([, library, path]) => `${path} needs ${library}`).join('\n') || errors);
}

/** All that an answer follows from: the names that the files need and offer, and the worker's libraries. */
function questionOf({ files, env }: System, job: ScanDebJob, list: readonly Listed[]): Hash {
  const hash = createHash('sha256');
  const variables = Object.entries(env).filter(([name]) => /^(DEB|DPKG|LD)_/.test(name));
  hash.update(JSON.stringify([variables, list.map(({ path, target, traits }) => [path, target, traits])]));
  for (const { path } of list.filter(({ traits }) => traits.dynamic))
    addSymbols(hash, files, `${job.linked}/${STAGED.root}${path}`);
  const namesIn = (folder: Path, wanted: RegExp): Path[] =>
    files.list(folder).flatMap(({ name }) => (wanted.test(name) ? `${folder}/${name}` : []));
  const ofWorker = [
    '/etc/ld.so.cache',
    '/var/lib/dpkg/status',
    ...namesIn('/etc/dpkg', /^shlibs\./),
    ...namesIn('/etc/dpkg/symbols', /./),
    ...namesIn('/var/lib/dpkg/info', /\.(shlibs|symbols)$/),
  ];
  for (const path of ofWorker) hash.update(path).update(files.read(path) ?? '');
  return hash;
}

/** Without their addresses and sizes, which every edit changes. */
function addSymbols(hash: Hash, files: FileReader, path: Path): void {
  const elf = readElf(files, path);
  const symbols = elf?.section('.dynsym');
  if (!elf || !symbols) {
    for (const chunk of files.chunks(path)) hash.update(chunk);
    return;
  }
  const { word, number } = elf;
  const facts = [elf.machine, elf.system, elf.searchPath?.isInherited ? 1 : 0];
  // Each symbol's name, its kind, and whether it is defined here.
  const [size, kind] = word === 8 ? [24, 4] : [16, 12];
  for (let at = 0; at < symbols.length; at += size)
    facts.push(number(symbols, at, 4), number(symbols, at + kind, 2), Math.sign(number(symbols, at + kind + 2, 2)));
  // A relocation shows which variables are a library's, although the program has room for them.
  const relocations = new Set<string>();
  for (const [name, words] of [
    ['.rela.dyn', 3],
    ['.rel.dyn', 2],
  ] as const) {
    const table = elf.section(name) ?? Buffer.alloc(0);
    for (let at = word; at < table.length; at += words * word) relocations.add(table.toString('hex', at, at + word));
  }
  hash.update(JSON.stringify([facts, [...relocations].sort()]));
  for (const name of ['.dynstr', '.gnu.version', '.gnu.version_r', '.gnu.version_d'])
    hash.update(elf.section(name) ?? '');
}
