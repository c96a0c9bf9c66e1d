/** The outputs that more than one family of distros has. */
import { type Platform, type State, scratch } from '../../llb/index.ts';
import { fail, locate } from '../../spec/index.ts';
import { installable } from '../images/choose.ts';
import { container } from '../images/container.ts';
import type { Build } from '../model/build.ts';
import { emptyConfig, type ImageConfig } from '../model/image-config.ts';
import type { Format, Packages } from '../model/package-manager.ts';
import { buildPackage } from '../packages/build-package.ts';
import { gather } from '../packages/gather.ts';
import { sign } from '../signing/sign.ts';
import { gate, testsOf } from '../testing/tests.ts';
import { workerOf } from '../workers/worker.ts';

/** What a target comes to on one platform. */
export interface Plan {
  readonly state: State;
  /** Absent where the result is files and no image. */
  readonly config?: ImageConfig | undefined;
  /** Where it is not the one that was asked for. */
  readonly platform?: Platform | undefined;
  /** Further images for the same index, each with its platform. */
  readonly others?: readonly Plan[] | undefined;
}

export interface Output {
  readonly description: string;
  /** Works, but is not listed. */
  readonly alias?: boolean;
  plan(build: Build): Promise<Plan>;
}

export function packageOutput(format: Format, description: string): Output {
  return {
    description,
    async plan(build) {
      const { binary, source = scratch } = await buildPackage(build, format);
      const signed = await sign(build, binary.files, source);
      const tests = await testsWith(build, format, { ...binary, files: signed.binary });
      return { state: gate(gather([signed.source, signed.binary]), tests) };
    },
  };
}

/** The recipe's tests, on the distro's own image with these packages installed. */
export async function testsWith(build: Build, format: Format, packages: Packages): Promise<readonly State[]> {
  // Without tests, a cross build needs no image of the target platform.
  if (testsOf(build).length === 0) return [];
  return (await container(build, await installable(build, format, packages), false)).tests;
}

export function sourceOutput(format: Format, description: string): Output {
  return {
    description,
    async plan(build) {
      const { source = scratch } = await buildPackage(build, format);
      return { state: (await sign(build, scratch, source)).source };
    },
  };
}

export function imageOutputs(format: Format): Record<string, Output> {
  const image = (minimal: boolean) => async (build: Build) => {
    const { state, config, tests } = await container(build, await packagesFor(build, format), minimal);
    return { state: gate(state, tests), config };
  };
  return {
    container: { description: 'An image with the package and what it needs', plan: image(true) },
    'testing/container': { description: "The distro's own image with the package installed", plan: image(false) },
    'container/depsonly': { description: 'An image with the runtime dependencies alone', plan: dependenciesOnly },
    worker: workerOutput,
  };
}

export const workerOutput: Output = {
  description: 'The image that builds run in, to extend and pass back as a named context',
  async plan(build) {
    const { state, config = emptyConfig(build.platform) } = await workerOf(build, [
      'compiler',
      'git',
      'unzip',
      'gpg',
      'indexing',
    ]);
    return { state, config };
  },
};

async function dependenciesOnly(build: Build): Promise<Plan> {
  if (Object.keys(build.recipe.dependencies?.runtime ?? {}).length === 0) {
    fail('this image would be empty: list packages under "dependencies.runtime"', locate(build.recipe, 'dependencies'));
  }
  return container(build, undefined, true);
}

/** Packages that the client built before, in the context `<distro>-pkg` or `pkg`, or else the recipe's own. */
export async function packagesFor(build: Build, format: Format): Promise<Packages> {
  for (const name of [`${build.key}-pkg`, 'pkg']) {
    const prebuilt = await build.host.context(name, build.platform);
    if (prebuilt) {
      build.host.warn({
        message: `the image holds the package from the context "${name}", not one built from the recipe`,
      });
      return installable(build, format, { files: prebuilt.state });
    }
  }
  const { binary } = await buildPackage(build, format);
  return installable(build, format, { ...binary, files: (await sign(build, binary.files, scratch)).binary });
}
