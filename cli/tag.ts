import { createHash, type Hash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { lstat, readdir, readFile, readlink } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { matcher } from '../compile/sources/patterns.ts';
import { type Recipe, recordsIn, type Source } from '../spec/index.ts';
import { Failure } from './failure.ts';
import { onCodes } from './system/error-codes.ts';

type Selection = Pick<Source, 'path' | 'includes' | 'excludes'>;

/**
 * A hash of the resolved recipe and of the files that it takes from the context: their paths, their content, and
 * whether they are executable. That is all that git keeps of a file, so every checkout of a commit gives the same.
 */
export async function contentTag(
  resolved: string,
  recipe: Recipe,
  recipePath: string,
  context: string,
): Promise<string> {
  const ignoreFile =
    (await textOf(`${recipePath}.dockerignore`)) ?? (await textOf(join(context, '.dockerignore'))) ?? '';
  const isIgnored = matcher(ignoreFile.split(/\r?\n/));
  const paths = new Set<string>();
  for (const { path = '', includes = [], excludes = [] } of selectionsIn(recipe)) {
    const folder = posix.join('.', path);
    const [isIncluded, isExcluded] = [matcher(includes), matcher(excludes)];
    for (const file of await filesBelow(context, folder)) {
      const below = posix.relative(folder, file) || posix.basename(file);
      if (!isIgnored(file) && (includes.length === 0 || isIncluded(below)) && !isExcluded(below)) paths.add(file);
    }
  }
  const hash = createHash('sha256').update(resolved);
  for (const path of [...paths].sort()) await addFile(hash, context, path);
  return hash.digest('hex').slice(0, 20);
}

function textOf(path: string): Promise<string | undefined> {
  return readFile(path, 'utf8').catch(onCodes(['ENOENT'], undefined));
}

/** Every source of the main context, however deep in the recipe it stands. A variant or a repository may use any file. */
function selectionsIn(recipe: Recipe): Selection[] {
  if (recipe.variants || recipe.repository) return [{}];
  return recordsIn(recipe).filter(({ context }: Source) => context && (context.name || 'context') === 'context');
}

/** Without .git, which differs between two checkouts of one commit. What cannot be listed stands for itself. */
async function filesBelow(context: string, path: string): Promise<string[]> {
  const entries = await readdir(join(context, path), { withFileTypes: true }).catch(
    onCodes(['ENOTDIR', 'ENOENT', 'EACCES'], undefined),
  );
  if (!entries) return [path];
  const lists = entries
    .filter(({ name }) => name !== '.git')
    .map((entry) =>
      entry.isDirectory() ? filesBelow(context, posix.join(path, entry.name)) : [posix.join(path, entry.name)],
    );
  return (await Promise.all(lists)).flat();
}

async function addFile(hash: Hash, context: string, path: string): Promise<void> {
  const file = join(context, path);
  const stats = await lstat(file);
  if (stats.isDirectory()) throw new Failure(`${file} cannot be read: make it readable, or add it to .dockerignore`);
  if (stats.isSymbolicLink()) hash.update(JSON.stringify([path, await readlink(file)]));
  if (!stats.isFile()) return;
  hash.update(JSON.stringify([path, (stats.mode & 0o100) !== 0, stats.size]));
  for await (const chunk of createReadStream(file)) hash.update(chunk);
}
