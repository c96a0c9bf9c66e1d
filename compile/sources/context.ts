import { posix } from 'node:path';
import { fail, locate, type Source } from '../../spec/index.ts';
import type { Build, Compilation } from '../model/build.ts';
import type { TransferFilter } from '../model/host.ts';
import { folderTree, type Tree } from './tree.ts';

/** With those of the source's `excludes` that the transfer has not seen to. */
export async function contextTree(build: Build, name: string, source: Source): Promise<Tree> {
  const filter = transferFilter(source);
  const context = await build.host.context(name, build.platform, filter);
  if (!context)
    fail(`there is no build context "${name}": pass --build-context ${name}=FOLDER`, locate(source, 'context'));
  const isDone = context.isFiltered && filter.exclude?.length && !/[\\*?[\]!]/.test(source.path ?? '');
  return { ...folderTree(context.state), exclude: isDone || source.extract ? undefined : source.excludes };
}

/**
 * A path of a build context is soon known to be a folder, and then needs no copy to show whether it is. Behind a link,
 * the transfer has left nothing out.
 */
export async function withKnownPath({ host }: Build, tree: Tree, { excludes }: Source): Promise<Tree> {
  let path = '';
  for (const name of tree.path.split('/').filter(Boolean)) {
    const entries = await host.list(tree.state, path);
    path = posix.join(path, name);
    if (!entries.some((entry) => entry.path === path && entry.isFolder)) return { ...tree, exclude: excludes };
  }
  return { ...tree, at: undefined };
}

/** Asks the client for no less than the source selects, and for as little more as can safely be said. */
export function transferFilter({ path = '', includes = [], excludes = [], extract }: Source): TransferFilter {
  const folder = posix.join('/', path).replace(/^\/|\/$/g, '');
  // An exception could undo a line of .dockerignore.
  const exclude = extract || excludes.some((pattern) => pattern.startsWith('!')) ? [] : excludes;
  return {
    follow: folder ? [folder] : undefined,
    include: folder ? undefined : includes,
    exclude: exclude.map((pattern) => posix.join(folder || '.', pattern)),
  };
}

/** A file of settings that a build argument points at. */
export async function readFromContext(
  build: Pick<Compilation, 'host' | 'platform'>,
  name: string,
  path: string,
  setting: string,
): Promise<Uint8Array> {
  const context = await build.host.context(name, build.platform, transferFilter({ path }));
  if (!context) fail(`${setting} needs the build context "${name}": pass --build-context ${name}=FOLDER`);
  return (
    (await build.host.read(context.state, path)) ??
    fail(`${setting} names ${path}, which is not in the build context "${name}"`)
  );
}
