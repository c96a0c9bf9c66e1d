import { posix } from 'node:path';
import { type Copy, LOCAL, locate } from '../../spec/index.ts';
import { type Transfer, withTransfers } from './copies.ts';
import type { Draft } from './draft.ts';

/** As in Blubber, those with one origin and one destination are one copy, and share their `exclude`. */
export function withRequirements(draft: Draft, requirements: readonly Copy[] = []): Promise<Draft> {
  const groups = groupBy(requirements, ({ from }) => from || LOCAL).flatMap((same) => groupBy(same, destinationOf));
  const transfers = groups.map(
    (group): Transfer => ({
      from: group[0]?.from,
      paths: group.map((one) => [one.source || '.', destinationOf(one) + (group.length > 1 ? '/' : '')]),
      exclude: group.flatMap(({ exclude = [] }) => exclude),
      at: group.map((one) => locate(one)),
    }),
  );
  return withTransfers(draft, transfers);
}

/** Where a requirement is once it is copied. */
export function pathOf(requirement: Copy): string {
  const { source = '' } = requirement;
  const destination = destinationOf(requirement);
  return isFolder(destination) && !isFolder(source) ? posix.join(destination, posix.basename(source)) : destination;
}

/** By default a file keeps its folder, and a path that ends in a slash keeps its name. */
function destinationOf({ source = '', destination }: Copy): string {
  if (destination) return posix.normalize(isFolder(source) ? `${destination}/` : destination);
  return posix.normalize(`${(isFolder(source) ? source : posix.dirname(source)) || '.'}/`);
}

function isFolder(path: string): boolean {
  return path.endsWith('/') || posix.normalize(path) === '.';
}

function groupBy(copies: readonly Copy[], keyOf: (one: Copy) => string): Copy[][] {
  return [...new Set(copies.map(keyOf))].map((key) => copies.filter((one) => keyOf(one) === key));
}
