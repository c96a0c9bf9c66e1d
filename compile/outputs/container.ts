import type { State } from '../../llb/index.ts';
import { type Dictionary, fail, locate } from '../../spec/index.ts';
import { container } from '../images/container.ts';
import { packagesFor } from '../images/packages.ts';
import { refuseSecretArguments } from '../images/secret-arguments.ts';
import { checkStart } from '../images/start.ts';
import type { Build } from '../model/build.ts';
import type { ImageConfig } from '../model/image-config.ts';
import type { Output, Plan } from '../model/output.ts';
import type { PackageManager } from '../model/package-manager.ts';
import type { Format } from '../packages/format.ts';
import { warnOfKeys } from '../secrets/made-keys.ts';
import { refusePasswords } from '../secrets/made-passwords.ts';
import { gate } from '../testing/gate.ts';
import { containerAttestations } from './sbom/index.ts';

export function containerOutputs(format: Format, { startsEmpty }: PackageManager<Build>): Dictionary<Output> {
  const image = (minimal: boolean) => async (build: Build) => {
    const { state, config, tests } = await container(build, await packagesFor(build, format), minimal);
    checkSecrets(build, state, config);
    checkStart(build, state, config);
    return { state: gate(state, tests), config, attestations: await containerAttestations(build, state, format) };
  };
  return {
    container: { description: 'An image with the package and what it needs', isImage: true, plan: image(true) },
    ...(!startsEmpty && {
      'testing/container': {
        description: "The distro's own image with the package installed",
        isImage: true,
        plan: image(false),
      },
    }),
    'container/depsonly': {
      description: 'An image with the runtime dependencies alone',
      isImage: true,
      plan: dependenciesOnly,
    },
  };
}

function checkSecrets(build: Build, state: State, config: ImageConfig): void {
  const { recipe } = build;
  refuseSecretArguments(build, config, recipe.image);
  const at = locate(recipe.dependencies, 'runtime') ?? locate(recipe, 'scripts');
  warnOfKeys(build, state, at);
  refusePasswords(build, 'image', state, at);
}

async function dependenciesOnly(build: Build): Promise<Plan> {
  if (Object.keys(build.recipe.dependencies?.runtime ?? {}).length === 0) {
    fail('this image would be empty: list packages under "dependencies.runtime"', locate(build.recipe, 'dependencies'));
  }
  const { state, config } = await container(build, undefined, true);
  checkSecrets(build, state, config);
  return { state, config, attestations: await containerAttestations(build, state) };
}
