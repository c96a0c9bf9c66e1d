import { copy, file, type State, scratch } from '../../llb/index.ts';
import { HOLDINGS, holdingsOf, parseList } from '../../pack/index.ts';
import { fail, locate } from '../../spec/index.ts';
import { runBuildSteps } from '../building/build-steps.ts';
import { withProfile } from '../building/profile.ts';
import { disposable, unhashed } from '../exec/mounts.ts';
import type { Build } from '../model/build.ts';
import { type Host, readText } from '../model/host.ts';
import type { Packages } from '../model/package-manager.ts';
import { natively } from '../model/platforms.ts';
import { guard, type Part } from '../secrets/guard.ts';
import { prepareSources } from '../sources/prepare.ts';
import { builder, toolbox } from '../workers/worker.ts';
import { audit } from './audit/index.ts';
import { awaitsDivision, type Division, divisionOf } from './division.ts';
import type { Format } from './format.ts';
import { readHoldings } from './holdings.ts';
import { buildOwnPackaging } from './own-packaging.ts';
import { binariesOf, type Conventions, type Package, packageOf } from './package.ts';
import { checkInterpreters } from './scripts.ts';
import { bundleSources, readsArchitecture, type SourceBundle } from './source-bundle.ts';
import { guardSource, type SourceContents } from './source-secrets.ts';
import { stage } from './stage.ts';
import { outsideRelations } from './sub-packages.ts';
import { checkSuccession } from './succession.ts';
import { unpackPackages } from './unpack.ts';

export interface BuiltPackage {
  readonly pkg: Package;
  readonly binary: Packages;
  /** Absent where the packaging is the user's own, or the format has no source package. */
  readonly bundle?: SourceBundle | undefined;
  /** Absent where the format has no source package. A target that outputs it takes it through `publishedSource`. */
  readonly source: State | undefined;
  readonly sourceContents: SourceContents;
  /** The build that made them, which for `noarch` is the native one, and the system in which its steps ran. */
  readonly maker: { readonly build: Build; readonly system: State };
}

export function stagedFiles({ recipe }: Build, tree: State): Part {
  return { state: tree, path: '/root', name: '/', at: locate(recipe, recipe.artifacts ? 'artifacts' : 'build') };
}

function conventionsOf(build: Build, format: Format): Conventions {
  const { spell, advice } = format.versions;
  return {
    layout: (name) => format.layout(build, name),
    spell: (version) =>
      spell(version) ?? fail(`"${version}" is no ${format.name} version: ${advice}`, locate(build.recipe, 'version')),
  };
}

export function checkedPackage(build: Build, format: Format, division?: Division): Package {
  const pkg = packageOf(build, conventionsOf(build, format), division);
  for (const one of [pkg, ...pkg.subPackages]) {
    format.check(build, one);
    checkInterpreters(one, format);
  }
  checkSuccession(build, format);
  return pkg;
}

/** The source package, unless the recipe wants none. The build fails if it holds a secret. */
export function publishedSource({ source, sourceContents, maker: { build } }: BuiltPackage): State {
  if (!source || build.recipe.package_config?.source === false) return scratch;
  guardSource(build, sourceContents);
  return source;
}

/** The graph from sources to unsigned packages, whose files are audited. */
export function buildPackage(build: Build, format: Format): Promise<BuiltPackage> {
  return packageGraph(build, format, build.host.audit);
}

/** The same for a target that takes no binary package. The engine builds only what a target takes from the graph. */
export function describePackage(build: Build, format: Format): Promise<BuiltPackage> {
  return packageGraph(build, format, () => {});
}

async function packageGraph(requested: Build, format: Format, submit: Host['audit']): Promise<BuiltPackage> {
  const planned = checkedPackage(requested, format);
  const build = planned.noarch ? natively(requested) : requested;
  const guardFiles = (part: Part): void =>
    guard({ ...build, host: { ...build.host, audit: submit } }, { what: 'the package', parts: [part] });
  if (build.recipe.packaging) {
    const {
      pkg,
      binary,
      source,
      builder: system,
      contents,
    } = await buildOwnPackaging(build, planned, format.ownPackaging);
    guardFiles({ state: await unpackPackages(build, format, binary), at: locate(build.recipe, 'packaging'), name: '' });
    submit(await readHoldings(build, binary), HOLDINGS, (text, report) => report(JSON.parse(text)));
    return { pkg, binary: { files: binary }, source, sourceContents: contents, maker: { build, system } };
  }
  const [{ state: tools }, worker, sources] = await Promise.all([
    toolbox(build, format.tools),
    builder(build),
    prepareSources(build),
  ]);
  const prepared = await withProfile(build, worker, sources);
  const built = await runBuildSteps(build, worker, prepared);
  const tree = stage(build, worker, built, planned, format.staging);
  // Hashing it spares packing where a step ran again to the same effect. Without steps, it would only take time.
  const mount = built.steps.length > 0 ? disposable(tree) : unhashed(build, disposable(tree));
  const staged = { tree, mount, toolbox: tools, builder: worker };
  // By itself, so that a cache which is imported has to give no more than this.
  const list = file(scratch, [copy(staged.tree, '/list', '/list')], { name: '[internal] select the file list' });

  const waits = awaitsDivision(planned) && !build.host.isDryRun;
  const division = waits ? divisionOf(planned, parseList(await readText(build.host, list, 'list'))) : undefined;
  const pkg = division ? checkedPackage(requested, format, division) : planned;
  submit(list, 'list', (text, report) => {
    const entries = parseList(text);
    report(holdingsOf(entries));
    audit({ build, pkg, format, steps: built.steps, list: entries });
  });
  guardFiles(stagedFiles(build, tree));
  const bundle =
    format.source &&
    bundleSources(build, format, forEveryArchitecture(requested, format, pkg, division), prepared, built, staged);
  const packed = format.pack(build, pkg, staged);
  const names = binariesOf(pkg).map(({ name }) => name);
  const forScripts = outsideRelations(build, build.recipe.dependencies?.scripts, { ...packed, names });
  return {
    pkg,
    binary: { ...packed, names, hookNeeds: [...(packed.hookNeeds ?? []), ...forScripts] },
    bundle,
    sourceContents: bundle?.contents ?? { parts: [], variables: [], hasTemplates: false },
    maker: { build, system: worker },
    source: bundle && format.source?.pack(build, bundle),
  };
}

/** The package as its source package describes it. A "noarch" package has the same relations everywhere. */
function forEveryArchitecture(build: Build, format: Format, pkg: Package, division: Division | undefined): Package {
  if (readsArchitecture(build.recipe)) return pkg;
  const general = packageOf({ ...build, isForEveryArchitecture: true }, conventionsOf(build, format), division);
  const widened = (one: Package, { relations }: Package): Package => ({
    ...one,
    relations: one.noarch ? { ...one.relations, build: relations.build } : relations,
  });
  const subPackages = pkg.subPackages.map((one, index) => widened(one, general.subPackages[index] ?? one));
  return { ...widened(pkg, general), subPackages };
}
