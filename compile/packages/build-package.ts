import type { State } from '../../llb/index.ts';
import { runBuildSteps } from '../building/build-steps.ts';
import type { Build } from '../model/build.ts';
import type { Packages } from '../model/package-manager.ts';
import { natively } from '../model/platforms.ts';
import { prepareSources } from '../sources/prepare.ts';
import { builder, toolbox } from '../workers/worker.ts';
import type { Format } from './format.ts';
import { buildOwnPackaging } from './own-packaging.ts';
import { type Package, packageOf } from './package.ts';
import { bundleSources, type SourceBundle } from './source-bundle.ts';
import { stage, stageProgram } from './staging/stage.ts';

export interface BuiltPackage {
  readonly pkg: Package;
  readonly binary: Packages;
  /** Absent where the packaging is the user's own. */
  readonly bundle?: SourceBundle;
  /** Absent where the format has no source package. */
  readonly source: State | undefined;
}

export function checkedPackage(build: Build, format: Format): Package {
  const pkg = packageOf(build, (name) => format.layout(build, name));
  for (const one of [pkg, ...pkg.subPackages]) format.check(build, one);
  return pkg;
}

/** The graph from sources to unsigned packages. It is lazy: the engine builds only what a target takes from it. */
export async function buildPackage(requested: Build, format: Format): Promise<BuiltPackage> {
  const pkg = checkedPackage(requested, format);
  const build = pkg.noarch ? natively(requested) : requested;
  if (build.recipe.packaging) {
    const { binary, source } = await buildOwnPackaging(build, pkg, format.ownPackaging);
    return { pkg, binary: { files: binary }, source };
  }
  const [{ state: tools }, worker, prepared] = await Promise.all([
    toolbox(build),
    builder(build),
    prepareSources(build),
  ]);
  const built = await runBuildSteps(build, worker, prepared);
  const tree = stage(build, built.root, pkg, format.staging);
  const bundle = bundleSources(build, tools, prepared, built, stageProgram(pkg, format.staging));
  return {
    pkg,
    binary: format.pack(build, pkg, { tree, toolbox: tools, builder: worker }),
    bundle,
    source: format.source?.pack(build, pkg, bundle),
  };
}
