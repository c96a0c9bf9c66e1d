/** Makes the source package of the user's own `debian/`. */
import { copyTree, type FileSystem, filesBelow, hashOf, readJson, readText, walk } from '../../files/file-system.ts';
import { isText } from '../../files/search.ts';
import type { Path } from '../../files/text.ts';
import { unwantedIn } from '../../secrets/trim.ts';
import { ARCHIVED } from '../../source/archive.ts';
import { openSources, patchedSource, type Upstream } from '../../source/bundle.ts';
import { changesBetween } from '../../source/patch.ts';
import { type PatchedSource, patchFiles } from '../../source/series.ts';
import { type Arguments, fillTemplate } from '../../source/templates.ts';
import { refuseWindowsLines } from '../../source/windows.ts';
import { Failure, outputOf, type System } from '../../system.ts';
import { type DscJob, writeDsc, writePatches } from './dsc.ts';

export interface OwnDebSourceJob extends DscJob {
  /** The user's folder. */
  readonly packaging: Path;
  /** A file with the `Arguments`. */
  readonly arguments: Path;
  readonly changelog: string;
  readonly upstream: Upstream;
  /** The records of the patches, each with the folder of its source in the tree. */
  readonly patches: readonly { readonly name: string; readonly record: Path; readonly prefix: Path }[];
  /** What `prepare` changed, and the tree as it was before that. */
  readonly prepared: Readonly<Record<'changed' | 'before', Path>> | undefined;
  /** Gets the build dependencies. */
  readonly needs: Path;
}

/** Prints those that apply to this architecture and to the profiles in `DEB_BUILD_PROFILES`. */
const BUILD_DEPENDENCIES = `
  my $source = Dpkg::Control::Info->new->get_source;
  my $fields = deps_concat(map { $source->{"Build-Depends$_"} } "", "-Arch", "-Indep");
  print deps_parse($fields, build_dep => 1, reduce_restrictions => 1) // exit 1`;

/** What dpkg runs, for a build or an installation. */
const SCRIPT = /^rules$|(^|\.)(pre|post)(inst|rm)$/;

export async function packOwnDebSource(job: OwnDebSourceJob, system: System): Promise<void> {
  const { files } = system;
  const tree = `${system.scratch}/package`;
  const debian = `${tree}/debian`;
  copyTree(files, job.packaging, debian);
  for (const path of unwantedIn(files, debian)) files.remove(`${debian}/${path}`);
  const values = readJson<Arguments>(files, job.arguments);
  for (const template of filesBelow(files, debian).filter((path) => path.endsWith('.in'))) {
    fillTemplate(files, `${debian}/${template}`, `${debian}/${template.slice(0, -'.in'.length)}`, values);
    files.remove(`${debian}/${template}`);
  }
  if (!files.read(`${debian}/control`) || !files.read(`${debian}/rules`)) throw new Failure('incomplete');
  for (const { name } of files.list(debian))
    if (SCRIPT.test(name)) refuseWindowsLines(files, `${debian}/${name}`, `debian/${name}`);
  if (/^Source:\s*(\S*)/im.exec(readText(files, `${debian}/control`))?.[1] !== job.name)
    throw new Failure('other_name');
  files.setMode(`${debian}/rules`, 0o755);
  for (const name of ['changelog', 'files']) files.remove(`${debian}/${name}`);
  files.write(`${debian}/changelog`, job.changelog);

  const sources = openSources(files, job.upstream);
  const { aside = [], folder } = sources[0] ?? {};
  const isAside = (path: Path): boolean => ['debian', ...aside].some((other) => `${path}/`.startsWith(`${other}/`));
  const recipes = job.patches.map((one) => patchedSource(files, job.upstream, { ...one, aside: [] }));
  // The archive lacks what was set aside and what `prepare` made. Its texts become a patch, and the rest lies over it.
  const added = `${system.scratch}/added`;
  if (job.prepared) copyTree(files, job.prepared.changed, added);
  restore(files, `${folder}/${ARCHIVED.aside}`, added, recipes);
  for (const name of ['debian', '.pc']) files.remove(`${added}/${name}`);
  const last = await takeTexts(system, added, (path) => (isAside(path) ? undefined : job.prepared?.before));
  const patched = recipes.map((source): PatchedSource => {
    const isFinished = (path: Path): boolean => isAside(path) || Boolean(files.status(`${added}/${path}`));
    return { ...source, lacks: (path) => source.lacks(path) || isFinished(source.prefix + path) };
  });
  copyTree(files, added, tree);
  const patches = patchFiles([...patched, last], filesBelow(files, `${debian}/patches`));
  writePatches(system, tree, patches, readText(files, `${debian}/patches/series`));

  await writeBuildDependencies(system, tree, job.needs);
  await writeDsc(job, system, tree, sources);
}

export async function writeBuildDependencies(system: System, tree: Path, file: Path): Promise<void> {
  const needs = await outputOf(system, ['perl', '-MDpkg::Control::Info', '-MDpkg::Deps', '-e', BUILD_DEPENDENCIES], {
    folder: tree,
  });
  // A binary package cannot say ":native".
  system.files.write(file, `${needs.replace(/:native\b/g, '')}\n`);
}

/** The build may read what was set aside of upstream's archive. The patches that apply are in debian/ instead. */
function restore(files: FileSystem, aside: Path, tree: Path, patched: readonly PatchedSource[]): void {
  const applied = new Set(patched.flatMap((one) => one.applied.map(({ sha256 }) => sha256)));
  for (const { path, kind } of walk(files, aside)) {
    const [from, to] = [`${aside}/${path}`, `${tree}/${path}`];
    if (files.status(to) || (kind === 'file' && applied.has(hashOf('sha256', files.chunks(from))))) continue;
    if (kind === 'folder') files.makeFolder(to);
    else copyTree(files, from, to);
  }
}

/** Removes the texts from the folder, and gives them as a patch. `treeOf` names the tree that may have an older one. */
async function takeTexts(
  system: System,
  folder: Path,
  treeOf: (path: Path) => Path | undefined,
): Promise<PatchedSource> {
  const { files } = system;
  const before = `${system.scratch}/unchanged`;
  const texts = filesBelow(files, folder).filter((path) => {
    const old = treeOf(path) && `${treeOf(path)}/${path}`;
    const isPatchable = (file: Path): boolean => files.status(file)?.kind === 'file' && isText(files, file);
    if (/[\t\n]/.test(path) || !files.status(`${folder}/${path}`)?.size || !isPatchable(`${folder}/${path}`))
      return false;
    if (!old || !files.status(old)) files.write(`${before}/${path}`, '');
    else if (isPatchable(old)) copyTree(files, old, `${before}/${path}`);
    return files.status(`${before}/${path}`);
  });
  const { changes } = await changesBetween(system, before, folder);
  for (const path of texts) files.remove(`${folder}/${path}`);
  const text = "Description: What the recipe adds to upstream's archive\n";
  const applied = [{ path: 'recipe-files.patch', sha1: '', sha256: '', text, isExact: false, changes }];
  return { name: '', applied, prefix: '', lacks: () => false };
}
