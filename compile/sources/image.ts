import { posix } from 'node:path';
import { formatPlatform, type Mount, type State, scratch } from '../../llb/index.ts';
import { blameAsync, fail, locate, type Mount as RecipeMount, type Source } from '../../spec/index.ts';
import { writable } from '../exec/mounts.ts';
import type { Build } from '../model/build.ts';
import { cacheDirMounts } from '../steps/caches.ts';
import { schedule } from '../steps/order.ts';
import { runStep } from '../steps/step.ts';
import { folderTree, type Tree } from './tree.ts';

type ImageSource = NonNullable<Source['image']>;

/** An image's files or, with `cmd`, what its steps write to `path`, which starts empty. */
export async function imageTree(
  build: Build,
  source: ImageSource,
  path: string | undefined,
  mountsOf: (mounts?: readonly RecipeMount[]) => Promise<Record<string, Mount>>,
): Promise<Tree> {
  const image = await blameAsync(locate(source, 'ref'), () => build.host.image(source.ref, build.platform));
  const { cmd } = source;
  if (!cmd) return folderTree(image.state);

  const output = posix.resolve('/', path ?? '');
  const hidden = [cmd, ...cmd.steps]
    .flatMap(({ mounts = [] }) => mounts)
    .find(({ dest }) => `${posix.resolve(dest)}/`.startsWith(`${output}/`));
  if (hidden)
    fail(`this mount lies in ${output}, which is the result of the commands: mount it elsewhere`, locate(hidden));

  const shared = { ...(await mountsOf(cmd.mounts)), ...cacheDirMounts(build, cmd.cache_dirs) };
  let root = image.state;
  let written: State = output === '/' ? root : scratch;
  for (const step of schedule(build.options, cmd.steps)) {
    const mounts = { ...shared, ...(await mountsOf(step.mounts)) };
    if (output !== '/') mounts[output] = writable(written);
    const exec = runStep(build, root, step, {
      label: `[${source.ref}]`,
      env: cmd.env,
      dir: cmd.dir,
      mounts,
      online: true,
      cacheScope: [formatPlatform(build.platform)],
      shell: ['/bin/sh', '-c'],
    });
    root = exec.root;
    written = output === '/' ? root : exec.mount(output);
  }
  return folderTree(written);
}
