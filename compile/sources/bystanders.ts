/** The recipe, its lock and the packages of earlier builds, which lie in the build context and would make every edit a full build. */
import { posix } from 'node:path';
import { locate, type Recipe, type RecipeFile, type Source } from '../../spec/index.ts';
import type { Build } from '../model/build.ts';
import { type FolderEntry, readText } from '../model/host.ts';
import { contextTree } from './context.ts';
import { literalPattern, type Tree } from './tree.ts';

/** A command that may take a folder as a whole. */
const TAKES_ALL = /\b(cp|find|git|ls|mv|rsync|tar|zip)\b|\*/;
const MOST_FOLDERS = 100;

/** The tree of a source that is the whole context, without them. Where the build may use one, it stays, with a warning. */
export async function withoutBystanders(build: Build, name: string, source: Source, tree: Tree): Promise<Tree> {
  const { recipe, host } = build;
  const { context, path = '', includes = [], excludes = [], extract } = source;
  const isWhole = context && (context.name || 'context') === 'context' && !/[^./]/.test(path) && !extract;
  if (!isWhole || includes.length > 0 || excludes.some((one) => one.startsWith('!')) || !recipe.build?.steps?.length)
    return tree;

  const top = await host.list(tree.state, '');
  const folders = top.filter(({ isFolder, path }) => isFolder && path !== '.git').slice(0, MOST_FOLDERS);
  const inside = new Map(
    await Promise.all(folders.map(async (folder) => [folder, await host.list(tree.state, folder.path)] as const)),
  );
  const find = (file: RecipeFile | undefined): Promise<string[]> =>
    keeping([top, ...inside.values()].flat(), (entry) => isFile(build, file, tree, entry));
  const [recipes, locks, outputs] = await Promise.all([
    find(build.document.file),
    find(build.document.lock),
    keeping(top, (entry) => isOutput(build, tree, inside.get(entry) ?? (entry.isFolder ? [] : [entry]))),
  ]);
  const own = [...recipes, ...locks];
  // git would take a tracked recipe for deleted.
  const isShared = (path: string): boolean =>
    mayUse(recipe, name, path) || (own.includes(path) && top.some((one) => one.path === '.git'));
  const staying = [...own, ...outputs].filter(isShared);
  if (staying.length > 0) {
    const stays = (paths: string[]): boolean => paths.some((path) => staying.includes(path));
    const when = stays(recipes) ? 'every edit of the recipe' : stays(outputs) ? 'every build' : 'every new lock';
    const message = `the source "${name}" holds ${staying.join(', ')}, so ${when} runs all steps again: add that to "excludes"`;
    host.warn({ name: 'recipe-in-source', message, at: locate(recipe.sources, name) });
  }
  const leaving = (paths: string[]): string[] => paths.filter((path) => !staying.includes(path)).map(literalPattern);
  // Outputs come and go, and a copy's patterns are part of its cache key. So the client is asked not to send them.
  const { state } = await contextTree(build, 'context', { ...source, excludes: [...excludes, ...leaving(outputs)] });
  return { ...tree, state, exclude: [...(tree.exclude ?? []), ...leaving(own)] };
}

async function keeping(
  entries: readonly FolderEntry[],
  wanted: (entry: FolderEntry) => Promise<boolean>,
): Promise<string[]> {
  const answers = await Promise.all(entries.map(wanted));
  return entries.flatMap(({ path }, index) => (answers[index] ? path : []));
}

/** The client gives the recipe's name, and not its place. */
async function isFile(
  { host }: Build,
  file: RecipeFile | undefined,
  { state }: Tree,
  { path, isFolder }: FolderEntry,
): Promise<boolean> {
  if (!file || isFolder || posix.basename(path) !== posix.basename(file.name)) return false;
  const plain = (text: string): string => text.replace(/\s+/g, ' ').trim();
  return plain(await readText(host, state, path)) === plain(file.text);
}

/** Whether these are packages of this recipe, or reports of `verify`, and nothing else. */
async function isOutput(build: Build, tree: Tree, entries: readonly FolderEntry[]): Promise<boolean> {
  const files = await packagesAmong(build, tree, entries);
  const { name = '' } = build.recipe;
  const isOwn = async (path: string): Promise<boolean> =>
    path.endsWith('/report.txt')
      ? (await readText(build.host, tree.state, path)).startsWith('Verified for ')
      : [`${name}_`, `${name}-dbgsym_`, `${name}.spdx.`].some((start) => posix.basename(path).startsWith(start)) ||
        (posix.basename(path).startsWith(`${name}-`) && path.endsWith('.rpm'));
  return (await Promise.all(files.map(isOwn))).some(Boolean);
}

function isPackage(path: string): boolean {
  return /(_[^/]*\.(deb|dsc|changes|buildinfo|tar\.[gx]z)|\.rpm|\.spdx\.json|\/report\.txt)(\.asc)?$/.test(path);
}

/** None as soon as anything else is found, so that a tree of sources is not walked. */
async function packagesAmong(build: Build, tree: Tree, entries: readonly FolderEntry[]): Promise<string[]> {
  const isOther = ({ path, isFolder }: FolderEntry): boolean =>
    isFolder ? path.split('/').length > 5 : !isPackage(path);
  if (entries.some(isOther)) return [];
  const found = [...entries];
  for (const { path, isFolder } of found) {
    const inside = isFolder ? await build.host.list(tree.state, path) : [];
    if (inside.some(isOther)) return [];
    found.push(...inside);
  }
  return found.filter(({ isFolder }) => !isFolder).map(({ path }) => path);
}

/** Errs towards yes. A preset's project does not know of either. */
function mayUse(
  { build, prepare, artifacts, packaging, patches, targets }: Recipe,
  source: string,
  path: string,
): boolean {
  const steps = [...(build?.steps ?? []), ...(build?.profile ?? []), ...(prepare?.steps ?? [])];
  const packaged = [artifacts, ...Object.values(targets ?? {}).map((target) => target.artifacts)];
  const named = JSON.stringify([steps, packaged, packaging, patches]);
  const taken = packaged.flatMap((kinds) => Object.values(kinds ?? {}).flatMap((kind) => Object.keys(kind ?? {})));
  const covers = (from: string): boolean =>
    `${source}/${path}/`.startsWith(posix.normalize(`${from}/`).replace(/[*?[].*|^\.\/$/, ''));
  return (
    new RegExp(`(?<![\\w.-])${posix.basename(path).replace(/\W/g, '\\$&')}(?![\\w.-])`).test(named) ||
    taken.some(covers) ||
    steps.some(({ command, script }) => TAKES_ALL.test(command ?? script ?? ''))
  );
}
