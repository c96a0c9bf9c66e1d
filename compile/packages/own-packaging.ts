/** `packaging`: the distro's tools build the user's own `debian/` or spec file, or rebuild a source package. */
import { posix } from 'node:path';
import type { Exec, Mount, State } from '../../llb/index.ts';
import { type Origin, type Rebuild, splitVersion } from '../../pack/index.ts';
import {
  argumentValues,
  type Dictionary,
  fail,
  isFileSource,
  type Location,
  locate,
  PACKAGE_VERSION,
  type Recipe,
  versionFromGit,
} from '../../spec/index.ts';
import { folderOf, readOnly, writable } from '../exec/mounts.ts';
import { argumentsFor } from '../model/arguments.ts';
import { type Build, buildTime } from '../model/build.ts';
import type { Distro } from '../model/distro.ts';
import { readText } from '../model/host.ts';
import { NEEDS_DIR, OUT_DIR } from '../model/paths.ts';
import { relationsOf } from '../model/relations.ts';
import { contextTree } from '../sources/context.ts';
import { PATCH_RECORD } from '../sources/patches.ts';
import { prepareSources } from '../sources/prepare.ts';
import type { Prepared } from '../sources/prepared.ts';
import { folderTree, stateOf, type Tree } from '../sources/tree.ts';
import { workerOf } from '../workers/worker.ts';
import { originIn } from './origin.ts';
import type { Package } from './package.ts';
import type { SourceContents } from './source-secrets.ts';
import { patchHolders } from './upstream.ts';

export const WINDOWS_LINES =
  'the lines of a file here end as on Windows, as shown above: save it with LF. In git, put "* text=auto eol=lf" into .gitattributes, commit, and clone again';

/** A format's part in that. */
export interface OwnPackaging<D extends Distro = Distro> {
  /** Under `packaging`. */
  readonly key: keyof NonNullable<Recipe['packaging']>;
  /** The folder of the user's files, for the value of that key. */
  folderOf(path: string): string;
  /** Makes the source package of the user's files. */
  pack(build: Build<D>, pkg: Package, materials: Materials): OwnSource;
  /** Makes it of a distro's source package. The process writes it to `OUT_DIR`. */
  repack(build: Build<D>, pkg: Package, materials: RebuildMaterials): Exec;
  /** Builds the binary packages from either, as on the distro's own build machines. */
  build(build: Build<D>, pkg: Package, from: Buildable): Promise<OwnPackages>;
}

export interface Materials {
  readonly toolbox: State;
  /** The value of the key, and its line. */
  readonly path: string;
  readonly at: Location | undefined;
  readonly prepared: Prepared;
  /** The name of the source that is the whole tree. Undefined if the tree has each under its name. */
  readonly only: string | undefined;
  /** The folder of the user's files. */
  readonly files: State;
  /** Its file `arguments` has the values for the templates among those. */
  readonly values: State;
}

export interface RebuildMaterials extends Pick<Materials, 'toolbox' | 'at'> {
  readonly origin: Origin;
  /** The files of the source package, and their unpacked tree. */
  readonly original: State;
  readonly pristine: Tree;
  /** The part of the job that both formats share, and the mounts for that. */
  readonly job: Rebuild;
  readonly mounts: Dictionary<Mount>;
}

export interface OwnSource {
  /** It has the source package in `OUT_DIR`, and the build dependencies in `NEEDS_DIR`. */
  readonly packed: Exec;
  /** What the source package has of the sources. */
  readonly sources: Pick<SourceContents, 'parts' | 'leftOut'>;
  /** Those of the user's files that the source package has. A spec file may lie among many others. */
  readonly taken: State;
}

export interface Buildable extends Pick<Materials, 'at'>, Pick<OwnSource, 'packed'> {
  /** The toolbox, or that root, with the build dependencies that the file `needs` of this state lists. */
  builder(needs: State, root?: State): Promise<State>;
}

export interface OwnPackages {
  readonly binary: State;
  readonly source: State;
  /** Where they were built. */
  readonly builder: State;
}

/** A source package, and the package as it is to be built from that. */
type Packed = Pick<OwnSource, 'packed'> & { readonly pkg: Package; readonly contents: SourceContents };
type Common = Pick<Materials, 'toolbox' | 'prepared' | 'at'>;

export async function buildOwnPackaging(
  build: Build,
  pkg: Package,
  own: OwnPackaging | undefined,
): Promise<OwnPackages & Omit<Packed, 'packed'>> {
  const { packaging = {} } = build.recipe;
  if (!own) fail('"packaging" needs the tools of a deb or rpm distro: choose one as the target', locate(packaging));
  const files = packaging[own.key];
  if (!files) fail(`${build.key} needs "${own.key}" under "packaging": add it`, locate(packaging));
  const at = locate(packaging, own.key);
  const [{ state: toolbox }, prepared] = await Promise.all([workerOf(build), prepareSources(build)]);
  const common = { toolbox, prepared, at };
  const made = await (typeof files === 'string'
    ? packOwn(build, pkg, own, files, common)
    : repack(build, pkg, own, files.source, common));
  const declared = relationsOf(build, build.recipe.dependencies?.build);
  const packages = await own.build(build, made.pkg, {
    at,
    packed: made.packed,
    builder: (needs, root = toolbox) =>
      build.manager.install(build, root, {
        name: `[${build.key}] install build dependencies`,
        role: 'build',
        relations: declared,
        purpose: 'build',
        needs,
      }),
  });
  return { ...packages, pkg: made.pkg, contents: made.contents };
}

async function packOwn(build: Build, pkg: Package, own: OwnPackaging, path: string, common: Common): Promise<Packed> {
  const given = argumentsFor(build.key, build.platform, build.options);
  const values = {
    ...argumentValues(build.recipe.args ?? {}, given),
    ...(versionFromGit(build.document, given) && { [PACKAGE_VERSION]: build.recipe.version }),
  };
  const { packed, sources, taken } = own.pack(build, pkg, {
    ...common,
    path,
    only: onlySource(build.recipe),
    files: await packagingFiles(build, own.folderOf(path), common.at),
    values: folderOf({ arguments: JSON.stringify(values) }),
  });
  const parts = [...sources.parts, { state: taken, name: own.folderOf(path), at: common.at }];
  return { pkg, packed, contents: { ...sources, parts, variables: [], hasTemplates: true } };
}

async function repack(
  build: Build,
  planned: Package,
  own: OwnPackaging,
  name: string,
  common: Common,
): Promise<Packed> {
  const { prepared, at } = common;
  const [pristine, patched] = [prepared.pristine.get(name), prepared.patched.get(name)];
  if (!pristine?.sourcePackage || !patched) throw new Error(`"${name}" is no source package`);
  const origin = await originIn(build, pristine.state);
  // dpkg and rpm want an entry of the changelog to be newer than the one below it.
  const time = Math.max(planned.time, origin.time + 1);
  const pkg = { ...planned, time: buildTime(build.options, time) };
  const ours = pkg.changelog.filter(({ version }) => !version);
  const { record } = prepared.patches.get(name) ?? {};
  const changes = ours.flatMap((one) => one.changes);
  const job: Rebuild = {
    tree: '/in/tree',
    patches: record && `/in/patches/${PATCH_RECORD}`,
    entry: { distro: build.key, author: ours[0]?.author ?? pkg.maintainer, time, changes },
    needs: `${NEEDS_DIR}/needs`,
    versionFile: '/made/version',
  };
  const mounts = {
    [job.tree]: readOnly(patched.state, patched.path),
    ...(record && { '/in/patches': readOnly(record) }),
    ...{ [OUT_DIR]: writable(), [NEEDS_DIR]: writable(), '/made': writable() },
  };
  const packed = own.repack(build, pkg, { ...common, origin, pristine, original: pristine.sourcePackage, job, mounts });
  const parts = [
    { state: patched.state, path: patched.path, name, at },
    ...(record ? [{ state: record, name: 'patches', at: locate(build.recipe.patches, name) }] : []),
  ];
  const made = build.host.isDryRun ? {} : splitVersion(await readText(build.host, packed.mount('/made'), 'version'));
  return { pkg: { ...pkg, ...made }, packed, contents: { parts, variables: [], hasTemplates: false } };
}

async function packagingFiles(build: Build, path: string, at: Location | undefined): Promise<State> {
  const { state } = await contextTree(build, 'context', { path });
  return stateOf({ ...folderTree(state, posix.join('/', path)), at });
}

/** Those that only hold patches do not count. */
function onlySource(recipe: Recipe): string | undefined {
  const [only, ...more] = Object.entries(recipe.sources ?? {}).filter(([name]) => !patchHolders(recipe).includes(name));
  return only && more.length === 0 && !isFileSource(only[1]) ? only[0] : undefined;
}
