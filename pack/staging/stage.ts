/** Staging: from the build folder and `$DESTDIR` to one finished tree, and the file list that describes it. */
import { posix } from 'node:path';
import { chunksOfText } from '../files/file-system.ts';
import { compareText, type Path } from '../files/text.ts';
import type { System } from '../system.ts';
import { adjust } from './adjust.ts';
import { planArtifacts } from './artifacts.ts';
import { readDeclarations } from './declarations.ts';
import { describe, plainEntry } from './describe.ts';
import { planDestdir } from './destdir.ts';
import { divide, foldersAbove } from './divide.ts';
import { examine } from './examine.ts';
import { type Listed, STAGED } from './file-list.ts';
import { findGlibc } from './glibc.ts';
import { handOverDocuments } from './hand-over.ts';
import { BESIDE_BUILD, type StageJob } from './job.ts';
import { findLibraries } from './libraries.ts';
import { listText } from './list-text.ts';
import { fillThinArchives, findDestdir, mendTexts } from './mend.ts';
import { findModules } from './modules.ts';
import { withNotices } from './notices.ts';
import { planPages } from './pages.ts';
import { findReferences } from './references.ts';
import { strip } from './strip.ts';
import { summaryOf } from './summary.ts';
import { compressPages, copyFiles, groupNames, linkNames, type Tree } from './tree.ts';

export async function stage(job: StageJob, system: System): Promise<void> {
  const tree = await plannedTree(job, system);
  await copyFiles(tree);
  const namingDestdir = mendTexts(tree);
  await fillThinArchives(tree);
  const examined = examine(tree);
  findGlibc(tree, examined);
  await compressPages(tree);
  const symbols = await strip(tree, examined);
  // After stripping, as debug information may well name it.
  findDestdir(tree, namingDestdir);
  linkNames(tree);

  const { services, searched } = readDeclarations(tree);
  findReferences(tree, examined.scripts, services);
  findLibraries(tree, examined.linked, searched);
  await findModules(tree, examined.scripts);

  const { inside, outside } = describe(tree);
  const divided = await withNotices(tree, withSiblings(tree, handOverDocuments(tree, divide(inside, job.claims))));
  const list = [...outside, ...divided, ...symbolEntries(tree, divided, symbols)].sort(
    (a, b) => compareText(a.package, b.package) || compareText(a.path, b.path),
  );
  writeLinked(tree, divided);
  // The innermost first, as only root can work in a folder that is read-only.
  for (const { kind, path, mode } of divided.toSorted((a, b) => compareText(b.path, a.path)))
    if (kind !== 'link' && kind !== 'special') system.files.setMode(tree.root + path, mode);
  system.files.write(`${job.out}/${STAGED.list}`, chunksOfText(listText(list)));
  system.files.write(`${job.out}/${STAGED.actions}`, JSON.stringify(tree.plan.actions));
  for (const line of summaryOf(list)) system.log(line);
}

async function plannedTree(job: StageJob, system: System): Promise<Tree> {
  const { files } = system;
  const destdir = posix.join(job.build, BESIDE_BUILD.destdir);
  const plan = planArtifacts(files, job, await planDestdir(system, destdir, job.accounts));
  planPages(plan);
  adjust(plan, job);
  files.makeFolder(`${job.out}/${STAGED.debug}`);
  const root = `${job.out}/${STAGED.root}`;
  return { job, system, plan, root, destdir: files.status(destdir) && destdir, files: groupNames(plan) };
}

/** Notes on each file the other packages that have what it needs. */
function withSiblings({ plan }: Tree, list: readonly Listed[]): Listed[] {
  const needed = new Set([...plan.paths.values()].flatMap(({ uses }) => uses.map(({ path }) => path)));
  const holders = new Map(list.filter(({ path }) => needed.has(path)).map((one) => [one.path, one.package]));
  return list.map((one) => {
    const used = plan.paths.get(one.path)?.uses.flatMap(({ path }) => holders.get(path) ?? []);
    const siblings = [...new Set(used)].filter((name) => name !== one.package);
    return siblings.length > 0 ? { ...one, traits: { ...one.traits, siblings } } : one;
  });
}

/** The symbols of each file, in the package of the first that has them. */
function symbolEntries({ job, system }: Tree, list: readonly Listed[], symbols: ReadonlyMap<Path, Path>): Listed[] {
  const entries = new Map<string, Listed>();
  for (const { package: name, path: program, origin } of list) {
    const path = symbols.get(program);
    if (!path || entries.has(path)) continue;
    const size = system.files.status(`${job.out}/${STAGED.debug}${path}`)?.size ?? 0;
    entries.set(path, { ...plainEntry(name, path, 'file'), category: 'symbols', origin, size });
    for (const folder of foldersAbove(path).filter((one) => one.startsWith('/usr/lib/debug/')))
      entries.set(name + folder, { ...plainEntry(name, folder, 'folder'), category: 'symbols', origin });
  }
  return [...entries.values()];
}

/** What a scan of the libraries reads, without all that changes more often than its answer. */
function writeLinked({ job, system: { files }, root }: Tree, list: readonly Listed[]): void {
  const folder = `${job.out}/${STAGED.linked}`;
  const isLinked = ({ kind, path, traits }: Listed): boolean =>
    Boolean(traits.dynamic) || (kind === 'link' && /\.so(\.[^/]*)?$/.test(path));
  const hasNeeds = ({ traits }: Listed): unknown =>
    traits.interpreter ?? traits.module ?? traits.requirements ?? traits.siblings ?? traits.pkgconfig;
  files.makeFolder(`${folder}/${STAGED.root}`);
  for (const { kind, path, target } of list.filter(isLinked)) {
    const copy = `${folder}/${STAGED.root}${path}`;
    files.makeFolder(posix.dirname(copy));
    if (kind === 'link') files.symlink(target, copy);
    else files.hardLink(root + path, copy);
  }
  const entries = list
    .filter((one) => isLinked(one) || hasNeeds(one))
    .map((one) => ({ ...one, size: 0, origin: '', sameAs: undefined, traits: { ...one.traits, step: undefined } }));
  files.write(`${folder}/${STAGED.list}`, chunksOfText(listText(entries)));
}
