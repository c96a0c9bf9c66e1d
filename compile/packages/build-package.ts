import { copy, file, type State, scratch } from '../../llb/index.ts';
import { runBuildSteps } from '../building/build-steps.ts';
import { withProfile } from '../building/profile.ts';
import { disposable, unhashed } from '../exec/mounts.ts';
import type { Build } from '../model/build.ts';
import { type Host, readText } from '../model/host.ts';
import type { Packages } from '../model/package-manager.ts';
import { natively } from '../model/platforms.ts';
import { prepareSources } from '../sources/prepare.ts';
import { builder, toolbox } from '../workers/worker.ts';
import { audit } from './audit/index.ts';
import { awaitsDivision, type Division, divisionOf } from './division.ts';
import type { Format } from './format.ts';
import { buildOwnPackaging } from './own-packaging.ts';
import { binariesOf, type Package, packageOf } from './package.ts';
import { bundleSources, type SourceBundle } from './source-bundle.ts';
import { parseFileList } from './staging/file-list.ts';
import { stage, stageProgram } from './staging/stage.ts';
import { outsideRelations } from './sub-packages.ts';

export interface BuiltPackage {
  readonly pkg: Package;
  readonly binary: Packages;
  /** Absent where the packaging is the user's own. */
  readonly bundle?: SourceBundle;
  /** Absent where the format has no source package. */
  readonly source: State | undefined;
  /** The build that made them, which for `noarch` is the native one, and the system in which its steps ran. */
  readonly maker: { readonly build: Build; readonly system: State };
}

export function checkedPackage(build: Build, format: Format, division?: Division): Package {
  const pkg = packageOf(build, (name) => format.layout(build, name), division);
  for (const one of [pkg, ...pkg.subPackages]) format.check(build, one);
  return pkg;
}

/** The graph from sources to unsigned packages, whose file list is audited. */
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
  if (build.recipe.packaging) {
    const { binary, source, builder: system } = await buildOwnPackaging(build, planned, format.ownPackaging);
    return { pkg: planned, binary: { files: binary }, source, maker: { build, system } };
  }
  const [{ state: tools }, worker, sources] = await Promise.all([
    toolbox(build, format.tools),
    builder(build),
    prepareSources(build),
  ]);
  const prepared = await withProfile(build, worker, sources);
  const built = await runBuildSteps(build, worker, prepared);
  const tree = stage(build, built, planned, format.staging);
  // Hashing it spares packing where a step ran again to the same effect. Without steps, it would only take time.
  const mount = built.steps.length > 0 ? disposable(tree) : unhashed(build, disposable(tree));
  const staged = { tree, mount, toolbox: tools, builder: worker };
  // By itself, so that a cache which is imported has to give no more than this.
  const list = file(scratch, [copy(staged.tree, '/list', '/list')], { name: '[internal] select the file list' });

  let pkg = planned;
  if (awaitsDivision(planned) && !build.host.pretends) {
    const division = divisionOf(planned, parseFileList(await readText(build.host, list, 'list')));
    pkg = checkedPackage(requested, format, division);
  }
  submit(list, 'list', (text) => audit({ build, pkg, format, steps: built.steps, list: parseFileList(text) }));
  const bundle = bundleSources(build, tools, prepared, built, stageProgram(planned, format.staging));
  const packed = format.pack(build, pkg, staged);
  const names = binariesOf(pkg).map(({ name }) => name);
  const forScripts = outsideRelations(build, build.recipe.dependencies?.scripts, { ...packed, names });
  return {
    pkg,
    binary: { ...packed, names, hookNeeds: [...(packed.hookNeeds ?? []), ...forScripts] },
    bundle,
    maker: { build, system: worker },
    source: format.source?.pack(build, pkg, bundle, staged),
  };
}
