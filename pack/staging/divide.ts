/** Gives each entry of the file list to its package. */
import { posix } from 'node:path';
import { mapLazily } from '../collections.ts';
import { covering } from '../files/globs.ts';
import type { Path } from '../files/text.ts';
import { Failure } from '../system.ts';
import type { Listed } from './file-list.ts';
import type { Claim } from './job.ts';
import { listing } from './plan.ts';

const LEGAL_TEXT = /^\/usr\/share\/doc\/[^/]*\/(copyright|changelog\.Debian|COPYING|LICEN[CS]E|NOTICE)[^/]*$/;

/** Files, links and empty folders. */
export function leavesOf(list: readonly Listed[]): Listed[] {
  const parents = new Set(mapLazily(list, ({ path }) => posix.dirname(path)));
  return list.filter(({ path }) => !parents.has(path));
}

/** The folders above a path, from the innermost, and without the root. */
export function foldersAbove(path: Path): Path[] {
  const folder = posix.dirname(path);
  return folder === '/' ? [] : [folder, ...foldersAbove(folder)];
}

/** Leaves are claimed, by the lowest rank first, and the folders above them follow. */
export function divide(list: readonly Listed[], claims: readonly Claim[]): Listed[] {
  if (claims.length === 0) return [...list];
  const patterns = claims.flatMap((claim) =>
    claim.patterns.map(({ glob, only }) => ({ claim, only, test: covering(glob) })),
  );
  const splitsLibraries = patterns.some(({ only }) => only === 'library');
  const idle = new Set(claims);

  function takerOf({ path, kind, traits }: Listed, rank: number): string | undefined {
    // A linker script stands for its library as a link does, unless "dev" requires the main package.
    const fits = {
      link: kind === 'link' || (splitsLibraries && kind === 'file' && !traits.elf),
      library: traits.library,
    };
    const found = patterns.filter(
      ({ claim, only, test }) => claim.rank === rank && (!only || fits[only]) && test.test(path),
    );
    const [first, ...others] = found.map(({ claim }) => claim);
    const rival = others.find((claim) => claim.package !== first?.package);
    if (rival) throw new Failure(`contested ${rival.id}`, `both ${first?.package} and ${rival.package} take ${path}`);
    for (const { claim } of found) idle.delete(claim);
    return first && (first.package ?? traits.library);
  }

  const folders = new Map(list.filter(({ kind }) => kind === 'folder').map((one) => [one.path, one]));
  const [divided, given] = [[] as Listed[], new Set<string>()];
  const leaves = leavesOf(list);
  for (const leaf of leaves) {
    // No convention parts a package from its licence.
    const isLegal = leaf.category === 'license' || LEGAL_TEXT.test(leaf.path);
    const taker = takerOf(leaf, 0) ?? takerOf(leaf, 1) ?? (isLegal ? undefined : takerOf(leaf, 2)) ?? leaf.package;
    divided.push(taker === leaf.package ? leaf : { ...leaf, package: taker });
    for (const path of foldersAbove(leaf.path)) {
      if (given.has(taker + path)) break;
      given.add(taker + path);
      divided.push({ ...(folders.get(path) as Listed), package: taker });
    }
  }
  const [unmatched] = idle;
  if (unmatched) throw new Failure(`idle ${unmatched.id}`, listing(leaves.map(({ path }) => path)));
  return divided;
}
