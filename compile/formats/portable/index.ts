import { locate } from '../../../spec/index.ts';
import { runProgram } from '../../exec/program.ts';
import type { Format, PackageManager } from '../../model/package-manager.ts';
import { IMAGE_DIR, PACKAGES_DIR } from '../../model/paths.ts';
import { outsideRelations, subPackagesOf } from '../../packages/sub-packages.ts';
import { distroImage, toolbox } from '../../workers/worker.ts';
import { apt, installKnown, satisfy } from '../deb/apt.ts';
import { scanLibraries } from '../deb/format.ts';
import unpackScript from '../rpm/unpack.sh';

/** Builds on Debian, and installs packages of other formats over it for their tests. */
export const portable: PackageManager = {
  ...apt,
  toolPackages: (build, tool) => [
    ...apt.toolPackages(build, tool),
    ...(tool === 'packing' ? ['rpm', 'libcap2-bin'] : []),
  ],

  async assemble(build, { packages, extra }) {
    const { key, recipe } = build;
    let { state: root } = await distroImage(build);
    root = await satisfy(build, root, `[${key}] install libraries`, [], 'install', packages?.needs);
    // Runtime dependencies are named for rpm distros. Debian has many under the same name.
    const runtime = [recipe, ...subPackagesOf(recipe, build.distro.family).map(({ entry }) => entry)].flatMap(
      ({ dependencies }) => outsideRelations(build, dependencies?.runtime),
    );
    if (runtime.length > 0) root = await installKnown(build, root, `[${key}] install runtime dependencies`, runtime);
    if (extra.length > 0) root = await satisfy(build, root, `[${key}] install test dependencies`, extra, 'test');
    if (!packages) return root;
    const program = { main: 'unpack.sh', files: { 'unpack.sh': unpackScript } };
    return runProgram(build, (await toolbox(build)).state, program, [IMAGE_DIR, PACKAGES_DIR], {
      name: `[${key}] install the package`,
      mounts: {
        [IMAGE_DIR]: { type: 'bind', from: root, access: 'write' },
        [PACKAGES_DIR]: { type: 'bind', from: packages.files },
      },
      at: [locate(recipe, 'scripts')],
    }).mount(IMAGE_DIR);
  },
};

/** The format, with the Debian packages that hold its libraries as what it needs. */
export function testedOnDebian(format: Format): Format {
  return {
    ...format,
    facts: undefined,
    pack: (build, pkg, staged) => ({
      files: format.pack(build, pkg, staged).files,
      needs: scanLibraries(build, pkg, staged),
    }),
  };
}
