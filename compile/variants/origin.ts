import { posix } from 'node:path';
import type { State } from '../../llb/index.ts';
import type { TransferFilter } from '../../pack/index.ts';
import {
  blameAsync,
  type Document,
  fail,
  LOCAL,
  type Location,
  nearMiss,
  type Recipe,
  suggest,
} from '../../spec/index.ts';
import type { Compilation } from '../model/build.ts';
import { UnresolvedImage } from '../model/host.ts';

/** What a `from` names. A relative path in it starts at a variant's working folder, and at the root of anything else. */
export async function originOf(
  { document, recipe, host, platform, variant }: Compilation,
  from: string | undefined,
  paths: readonly string[],
  at: Location | undefined,
  exclude: readonly string[] = [],
): Promise<State> {
  if (!from || from === LOCAL) {
    const context = await host.context('context', platform, transferOf(document, paths, exclude));
    return { output: context?.state.output };
  }
  if (recipe.variants?.[from]) return (await variant(from, at)).state;
  checkOrigin(recipe, from, at);
  const image = host.image(from, platform).catch((error: unknown) => {
    if (!(error instanceof UnresolvedImage && isBareName(from))) throw error;
    const remedy = suggest(from, choicesOf(recipe));
    return fail(`"${from}" is no variant: ${remedy}. It is no image either: ${error.message}`, at);
  });
  return { output: (await blameAsync(at, () => image)).state.output };
}

/** Asks the client for no less than a copy of these paths takes. */
function transferOf({ histories }: Document, paths: readonly string[], exclude: readonly string[]): TransferFilter {
  // The client would take a name that starts with "!" for an exception.
  if (!paths.some((path) => isTop(path) || path.startsWith('!'))) return { follow: paths };
  // As in a source, the whole context has no `.git` if the recipe reads git itself.
  const git = histories?.size ? ['.git'] : [];
  // The patterns start at each path, and an exception could undo a line of .dockerignore.
  const canFilter = paths.every(isTop) && !exclude.some((pattern) => pattern.trim().startsWith('!'));
  // A copy matches nothing with "/a", "../a" or ".", but `tinsmith tag` or a repository's folder would.
  const isBelow = (pattern: string): boolean => !/^\.{0,2}(\/|$)/.test(posix.normalize(pattern.trim()));
  const own = canFilter ? exclude.filter(isBelow) : [];
  return { exclude: [...git, ...own] };
}

function isTop(path: string): boolean {
  return /^[./]*$/.test(path);
}

/** A misspelt variant must not turn into somebody's image. */
export function checkOrigin(recipe: Recipe, from: string | undefined, at: Location | undefined): void {
  const choices = choicesOf(recipe);
  const near = from && isBareName(from) && !choices.includes(from) && nearMiss(from, choices, 0.4);
  if (near) fail(`there is no variant "${from}": did you mean "${near}"? For an image, write ${from}:latest`, at);
}

function choicesOf({ variants = {} }: Recipe): string[] {
  return [LOCAL, ...Object.keys(variants)];
}

function isBareName(from: string): boolean {
  return !/[:/@]/.test(from);
}
