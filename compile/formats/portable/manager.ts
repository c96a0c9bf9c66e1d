import type { State } from '../../../llb/index.ts';
import { locate } from '../../../spec/index.ts';
import { readOnly, writable } from '../../exec/mounts.ts';
import { program, runProgram } from '../../exec/program.ts';
import type { Build } from '../../model/build.ts';
import type { PackageManager, Packages, Tool } from '../../model/package-manager.ts';
import { IMAGE_DIR, PACKAGES_DIR } from '../../model/paths.ts';
import { outsideRelations, subPackagesOf } from '../../packages/sub-packages.ts';
import { distroImage, toolbox } from '../../workers/worker.ts';
import { apt, installKnown, satisfy, withTestDependencies } from '../deb/apt.ts';

/** What every format gets. Those that need no more share one worker, and so compile once. */
const PACKING = ['rpm', 'libcap2-bin'];

/** What a format needs in order to be built and tested on Debian. */
export interface Portable {
  /** A shell program, run as `unpack.sh ROOT FOLDER`, that installs the packages in the folder over a Debian system. */
  readonly unpack: string;
  /** Debian's packages of the programs that pack and unpack it, beside dpkg-dev and `PACKING`. */
  readonly tools: readonly string[];
  /** Those of its linter, if it has one. */
  readonly linter: readonly string[];
}

/** A Debian system with what the packages need, as far as it has that. */
export async function withDependencies(
  build: Build,
  system: State,
  packages: Packages | undefined,
  role: string | undefined,
): Promise<State> {
  const { key, recipe, distro } = build;
  const how = { role, purpose: 'install' } as const;
  const root = await satisfy(build, system, {
    ...how,
    name: `[${key}] install libraries`,
    relations: [],
    needs: packages?.needs,
  });
  // Runtime dependencies are named for other distros. Debian has many under the same name.
  const runtime = [recipe, ...subPackagesOf(recipe, distro).map(({ entry }) => entry)]
    .flatMap(({ dependencies }) => [dependencies?.runtime, dependencies?.scripts])
    .flatMap((relations) => outsideRelations(build, relations, packages));
  if (runtime.length === 0) return root;
  return installKnown(build, root, { ...how, name: `[${key}] install runtime dependencies`, relations: runtime });
}

/** Builds on Debian, and installs packages of another format over it for their tests. */
export function portableManager({ unpack, tools, linter }: Portable): PackageManager<Build> {
  const more: Partial<Record<Tool, readonly string[]>> = { packing: [...PACKING, ...tools], compressing: ['zstd'] };
  return {
    ...apt,
    toolPackages: (build, tool) =>
      tool === 'linting' ? linter : [...apt.toolPackages(build, tool), ...(more[tool] ?? [])],

    async assemble(build, { packages, extra }) {
      const { key, recipe } = build;
      const system = await withDependencies(build, (await distroImage(build)).state, packages, 'runtime');
      const root = await withTestDependencies(build, system, extra, 'test');
      if (!packages) return root;
      return runProgram(build, (await toolbox(build)).state, program('unpack.sh', unpack), [IMAGE_DIR, PACKAGES_DIR], {
        name: `[${key}] install the package`,
        mounts: { [IMAGE_DIR]: writable(root), [PACKAGES_DIR]: readOnly(packages.files) },
        at: [locate(recipe, 'scripts')],
      }).mount(IMAGE_DIR);
    },
  };
}
