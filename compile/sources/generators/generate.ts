import { type State, scratch } from '../../../llb/index.ts';
import { fail, locate } from '../../../spec/index.ts';
import type { Build } from '../../model/build.ts';
import { builder, nativeBuilder } from '../../workers/worker.ts';
import type { Generated } from '../prepared.ts';
import { folderTree, literalPattern, type Tree } from '../tree.ts';
import type { Trees } from '../trees.ts';
import { downloadCrates } from './cargohome.ts';
import cratesSetup from './cargohome-setup.sh';
import { downloadModules, editedPaths, editModules, modulesSetup } from './gomod.ts';
import gradleSetup from './gradle-setup.sh';
import { downloadForGradle, downloadForMaven } from './java.ts';
import mavenSetup from './maven-setup.sh';
import { installNodeModules, nodeModulePaths, nodeSetup } from './nodemod.ts';
import { downloadPackages, installPackages, packagesSetup } from './pip.ts';
import { type Kind, type Task, tasksOf } from './task.ts';

/** A generator that keeps the downloads of all sources in one folder beside them. */
interface Store<K extends Kind> {
  readonly folder: string;
  download(build: Build, worker: State, tasks: readonly Task<K>[]): State;
  setup(build: Build, tasks: readonly Task<K>[]): string;
}

export type StoreKind = 'gomod' | 'cargohome' | 'pip' | 'maven' | 'gradle';

const STORES: { readonly [K in StoreKind]: Store<K> } = {
  gomod: { folder: '__gomods', download: downloadModules, setup: modulesSetup },
  cargohome: { folder: '__cargohome', download: downloadCrates, setup: () => cratesSetup },
  pip: { folder: '__pipdeps', download: downloadPackages, setup: (_, tasks) => packagesSetup(tasks) },
  maven: { folder: '__maven', download: downloadForMaven, setup: () => mavenSetup },
  gradle: { folder: '__gradle', download: downloadForGradle, setup: () => gradleSetup },
};

export async function generate(build: Build, patched: Trees, exclude: readonly string[]): Promise<Generated> {
  // Go and cargo download for every platform at once. What pip and npm choose depends on where they run.
  const [native, worker] = Object.values(build.recipe.sources ?? {}).some((source) => source.generate?.length)
    ? await Promise.all([nativeBuilder(build), builder(build)])
    : [scratch, scratch];
  const trees = editSources(build, native, patched);
  const stores = (Object.keys(STORES) as StoreKind[]).flatMap(
    (kind) => storeOf(build, kind === 'pip' ? worker : native, trees, kind) ?? [],
  );
  const taken = stores.find(({ folder }) => trees.has(folder))?.folder;
  if (taken) fail(`a generator downloads into ${taken}: rename this source`, locate(build.recipe.sources, taken));

  const nodeTasks = tasksOf(build, trees, 'nodemod');
  const modules = nodeTasks.map((task) => ({
    name: task.name,
    tree: { ...folderTree(installNodeModules(build, worker, task)), attributes: task.tree.attributes },
    paths: nodeModulePaths(task),
  }));
  const edits = tasksOf(build, trees, 'gomod')
    .map((task) => ({ name: task.name, tree: task.tree, paths: editedPaths(task) }))
    .filter(({ paths }) => paths.length > 0)
    .map((edit) => ({ ...edit, tree: { ...edit.tree, include: edit.paths.map(literalPattern) } }));
  const inSources = [...modules, ...edits];
  return {
    trees: [...stores.map(({ folder, tree }) => ({ name: folder, tree })), ...inSources].map(({ name, tree }) => [
      name,
      { ...tree, exclude },
    ]),
    replaced: inSources.flatMap(({ name, paths }) => paths.map((path) => [name, path] as const)),
    rewritten: modules.map(({ name, tree }) => [name, { ...tree, exclude: [...exclude, '**/node_modules'] }]),
    setup: [...stores.map(({ setup }) => setup), ...nodeSetup(nodeTasks)],
    installations: installPackages(build, tasksOf(build, trees, 'pip')),
  };
}

/** The sources with the `edits` of their `gomod` generators made. */
export function editSources(build: Build, worker: State, patched: Trees): Trees {
  const trees = new Map(patched);
  for (const task of tasksOf(build, patched, 'gomod'))
    trees.set(task.name, editModules(build, worker, { ...task, tree: trees.get(task.name) ?? task.tree }));
  return trees;
}

export function storeOf<K extends StoreKind>(
  build: Build,
  worker: State,
  trees: Trees,
  kind: K,
): { folder: string; tree: Tree; setup: string } | undefined {
  const tasks = tasksOf(build, trees, kind);
  if (tasks.length === 0) return undefined;
  const { folder, download, setup } = STORES[kind];
  return { folder, tree: folderTree(download(build, worker, tasks)), setup: setup(build, tasks) };
}
