import type { State } from '../../../llb/index.ts';
import { fail, locate } from '../../../spec/index.ts';
import type { Build } from '../../model/build.ts';
import type { Output } from '../../model/output.ts';
import { buildPackage, checkedPackage } from '../../packages/build-package.ts';
import type { RpmDistro } from './distros.ts';
import { rpm, sourcesFolder, specsFolder } from './format.ts';

async function sources(build: Build): Promise<State> {
  const { pkg, bundle } = await buildPackage(build, rpm);
  return sourcesFolder(build, pkg, bundle ?? refuseOwnSpec(build));
}

function specs(build: Build<RpmDistro>, base?: State): State {
  return build.recipe.packaging ? refuseOwnSpec(build) : specsFolder(build, checkedPackage(build, rpm), base);
}

function refuseOwnSpec({ recipe, key }: Build): never {
  return fail(`the spec file is your own: find it in the source package of ${key}/rpm`, locate(recipe, 'packaging'));
}

const outputs: Record<string, Output<RpmDistro>> = {
  spec: {
    description: 'The spec file',
    plan: async (build) => ({ state: specs(build) }),
  },
  sources: {
    description: 'The archives that the spec file names',
    plan: async (build) => ({ state: await sources(build) }),
  },
  buildroot: {
    description: 'The spec file and its sources, as a top folder for rpmbuild',
    plan: async (build) => ({ state: specs(build, await sources(build)) }),
  },
};

/** What the source package is made of. Older releases of Dalec had these without `debug/`. */
export const rpmDebugOutputs: Record<string, Output<RpmDistro>> = Object.fromEntries(
  Object.entries(outputs).flatMap(([name, output]) => [
    [`rpm/debug/${name}`, output],
    [`rpm/${name}`, { ...output, alias: true }],
  ]),
);
