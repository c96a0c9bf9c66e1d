import { posix } from 'node:path';
import type { State } from '../../llb/index.ts';
import { locate, type Problem } from '../../spec/index.ts';
import { writable } from '../exec/mounts.ts';
import { program, runProgram } from '../exec/program.ts';
import type { Build } from '../model/build.ts';
import { IMAGE_DIR } from '../model/paths.ts';
import { toolbox } from '../workers/worker.ts';
import symlinksScript from './symlinks.sh';

/** `image.post.symlinks`, made from the worker: only recent engines can make a link without a container. */
export async function withSymlinks(build: Build, root: State): Promise<State> {
  const links = Object.entries(build.recipe.image?.post?.symlinks ?? {})
    .flatMap(([target, link]) =>
      (link.paths ?? [link.path ?? '']).map((path) => ({
        ...link,
        target,
        path: posix.resolve(path),
        at: locate(link),
      })),
    )
    .sort((a, b) => (a.path < b.path ? -1 : 1));
  if (links.length === 0) return root;
  const args = links.flatMap(({ target, path, user, group }) => [target, path, user || '0', group || '0']);
  const failures = links.map(({ path, at }): [string, Problem] => [
    `link ${path}`,
    { message: `the link ${path} cannot be made: check its path, and that its owners exist in the image`, at },
  ]);
  const { state: tools } = await toolbox(build);
  return runProgram(build, tools, program('symlinks.sh', symlinksScript), [IMAGE_DIR, ...args], {
    name: 'create symbolic links',
    mounts: { [IMAGE_DIR]: writable(root) },
    failures: Object.fromEntries(failures),
  }).mount(IMAGE_DIR);
}
