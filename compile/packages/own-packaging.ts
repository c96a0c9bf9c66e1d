/** `packaging`: the distro's tools build the user's own `debian/` or spec file. */
import { posix } from 'node:path';
import { type State, scratch } from '../../llb/index.ts';
import { argumentValues, fail, isFileSource, type Location, locate } from '../../spec/index.ts';
import { BUILD_DIR, buildFolder } from '../building/build-steps.ts';
import { folderOf } from '../exec/program.ts';
import { debianPackaging } from '../formats/deb/own-packaging.ts';
import { type Materials, mountsFor, type OwnPackages } from '../formats/kit/own-packaging.ts';
import { specPackaging } from '../formats/rpm/own-packaging.ts';
import { argumentsFor } from '../model/arguments.ts';
import type { Build } from '../model/build.ts';
import { relationsOf } from '../model/relations.ts';
import { contextTree } from '../sources/context.ts';
import { prepareSources } from '../sources/prepare.ts';
import { folderTree, stateOf } from '../sources/tree.ts';
import { workerOf } from '../workers/worker.ts';
import type { Package } from './package.ts';

export async function buildOwnPackaging(build: Build, pkg: Package): Promise<OwnPackages> {
  const { packaging = {} } = build.recipe;
  const { family } = build.distro;
  if (family !== 'deb' && family !== 'rpm')
    fail('"packaging" needs the tools of a deb or rpm distro: choose one as the target', locate(packaging));
  const path = packaging[family];
  if (!path) fail(`${build.key} needs "${family}" under "packaging": add it`, locate(packaging));
  const at = locate(packaging, family);
  const [{ state: tools }, prepared, files] = await Promise.all([
    workerOf(build),
    prepareSources(build),
    fromContext(build, family === 'deb' ? path : posix.dirname(path), at),
  ]);
  const values = argumentValues(build.recipe.args ?? {}, argumentsFor(build.key, build.platform, build.options));
  const materials: Materials = {
    toolbox: tools,
    mounts: mountsFor(buildFolder(scratch, prepared), sourceRoot(build), files, folderOf(values)),
    at,
    builder: (needs) =>
      build.manager.install(
        build,
        tools,
        `[${build.key}] install build dependencies`,
        relationsOf(build, build.recipe.dependencies?.build),
        'build',
        needs,
      ),
  };
  return family === 'deb'
    ? debianPackaging(build, pkg, materials)
    : specPackaging(build, pkg, materials, posix.basename(path));
}

async function fromContext(build: Build, path: string, at: Location | undefined): Promise<State> {
  const { state } = await contextTree(build, 'context', { path });
  return stateOf({ ...folderTree(state, posix.join('/', path)), at });
}

/** The one source, those that only hold patches aside, or else the folder that has each under its name. */
function sourceRoot({ recipe: { sources = {}, patches = {} } }: Build): string {
  const holders = Object.entries(patches).flatMap(([name, series]) =>
    series.map(({ source }) => source).filter((source) => source !== name),
  );
  const [only, ...more] = Object.entries(sources).filter(([name]) => !holders.includes(name));
  return only && more.length === 0 && !isFileSource(only[1]) ? `${BUILD_DIR}/${only[0]}` : BUILD_DIR;
}
