import { posix } from 'node:path';
import { type Exec, type State, scratch } from '../../llb/index.ts';
import { type Dictionary, isFileSource, locate, namesFolder, type Patch } from '../../spec/index.ts';
import { blaming } from '../exec/failures.ts';
import { writable } from '../exec/mounts.ts';
import type { ProcessOptions } from '../exec/process.ts';
import { type Program, program, runProgram } from '../exec/program.ts';
import type { Build } from '../model/build.ts';
import { OUT_DIR } from '../model/paths.ts';
import patchScript from './patch.sh';
import { folderTree, mountOf, stateOf, type Tree } from './tree.ts';

export const patchProgram: Program = program('patch.sh', patchScript);

/** The arguments of the patch program, in a folder that holds each source under its name. */
export function patchArguments({ recipe, key, distro }: Build, name: string, patch: Patch): string[] {
  const { source, path = '', strip = 1 } = patch;
  const isFolder = namesFolder(patch) && !isFileSource(recipe.sources?.[source] ?? {});
  const selectors = isFolder ? [recipe.version ?? '', key, distro.patchFormat] : [];
  return [name, String(strip), posix.join(source, path), ...selectors];
}

/** Applies the patches of one source, each file or folder as its own vertex. */
export function patched(build: Build, worker: State, name: string, trees: ReadonlyMap<string, Tree>): Tree | undefined {
  return (build.recipe.patches?.[name] ?? []).reduce((tree, patch) => {
    const holder = trees.get(patch.source);
    if (!tree || !holder) return tree;
    const exec = runPatch(build, worker, name, patch, holder, { mounts: { '/tree': writable(stateOf(tree)) } });
    return { ...folderTree(exec.mount('/tree')), attributes: tree.attributes };
  }, trees.get(name));
}

/** Has the file `patches`, if `patched` applies any: "name, SHA-1, SHA-256" of each, in their order. */
export function appliedPatches(build: Build, worker: State, name: string, trees: ReadonlyMap<string, Tree>): State {
  return (build.recipe.patches?.[name] ?? []).reduce((list, patch) => {
    const holder = trees.get(patch.source);
    const options = {
      name: `[internal] list the patches of ${name}`,
      env: { TINSMITH_LIST: `${OUT_DIR}/patches` },
      mounts: { [OUT_DIR]: writable(list) },
    };
    return holder ? runPatch(build, worker, name, patch, holder, options).mount(OUT_DIR) : list;
  }, scratch);
}

function runPatch(
  build: Build,
  worker: State,
  name: string,
  patch: Patch,
  holder: Tree,
  options: Partial<ProcessOptions>,
): Exec {
  const [, strip = '', file = '', ...selectors] = patchArguments(build, name, patch);
  const at = locate(patch);
  return runProgram(build, worker, patchProgram, ['/tree', strip, `/patches/${file}`, ...selectors], {
    name: `patch ${name} with ${file}`,
    ...options,
    mounts: {
      ...options.mounts,
      // A source's "path" may turn out to be a file, which then lies in a folder.
      [`/patches/${patch.source}`]: mountOf(holder.at ? folderTree(stateOf(holder)) : holder),
    },
    at: [at],
    failures: blaming(at, patchFailures(name, file, selectors.length > 0)),
  });
}

function patchFailures(name: string, path: string, isFolder: boolean): Dictionary<string> {
  const misfit = `does not apply to "${name}": refresh it, or check "strip"`;
  if (!isFolder)
    return {
      missing: `there is no patch file ${path}: check "path", and end it in "/" for a folder`,
      misfit: `the patch ${path} ${misfit}`,
    };
  return {
    missing: `there is no patch folder ${path}: check "path"`,
    misfit: `a patch in ${path}, which the log names, ${misfit}`,
    disorder: `the patch folder ${path} is not in order: the log says what to change`,
  };
}
