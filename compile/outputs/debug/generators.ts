/** Generators outside a package build, for the `debug/*` targets, where the recipe need not name its toolchain. */

import { type State, scratch } from '../../../llb/index.ts';
import { fail, locate } from '../../../spec/index.ts';
import { type Distro, distros } from '../../formats/rpm/distros.ts';
import type { Build } from '../../model/build.ts';
import { natively } from '../../model/platforms.ts';
import { editSources, type StoreKind, storeOf } from '../../sources/generators/generate.ts';
import { tasksOf } from '../../sources/generators/task.ts';
import { fetchSources, globalExcludes, patchSources, type Trees } from '../../sources/prepare.ts';
import { placeTrees } from '../../sources/tree.ts';
import { workerOf } from '../../workers/worker.ts';

/** Its Go and its cargo read today's manifests, which those of Debian 12 do not. */
export const GENERATOR_DISTRO = 'trixie';

const TOOLCHAINS: Readonly<Record<StoreKind, readonly string[]>> = {
  gomod: ['golang-go'],
  cargohome: ['cargo'],
  pip: ['build-essential', 'python3-dev', 'python3-pip'],
};

/** What the generators of one kind download. */
export async function downloadedFiles(build: Build, kind: StoreKind): Promise<State> {
  const patched = await (kind === 'gomod' ? editedSources(build) : patchSources(build, await fetchSources(build)));
  const worker = tasksOf(build, patched, kind).length > 0 ? await workerFor(build, kind) : scratch;
  const store =
    storeOf(build, worker, patched, kind) ??
    fail(`no source has a "${kind}" generator: add one under "generate"`, locate(build.recipe, 'sources'));
  const tree = { ...store.tree, exclude: await globalExcludes(build) };
  return placeTrees(scratch, [['/', tree]], 'copy downloaded dependencies');
}

/** The sources with their patches applied and the `edits` of their `gomod` generators made. */
export async function editedSources(build: Build): Promise<Trees> {
  const patched = await patchSources(build, await fetchSources(build));
  const hasEdits = tasksOf(build, patched, 'gomod').some(({ options }) => options.edits);
  return hasEdits ? editSources(build, await workerFor(build, 'gomod'), patched) : patched;
}

async function workerFor(requested: Build, kind: StoreKind): Promise<State> {
  const build = kind === 'pip' ? requested : natively(requested);
  const own = await build.host.context(`${kind}-worker`, build.platform);
  if (own) return own.state;
  const debian = { ...build, distro: distros[GENERATOR_DISTRO] as Distro };
  const relations = TOOLCHAINS[kind].map((name) => ({ name, constraints: [] }));
  return build.manager.install(
    debian,
    (await workerOf(debian)).state,
    `[${build.key}] install tools: ${kind}`,
    relations,
  );
}
