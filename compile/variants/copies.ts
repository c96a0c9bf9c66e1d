import { posix } from 'node:path';
import { copy, file } from '../../llb/index.ts';
import { type Copy, LOCAL, type Location, locate } from '../../spec/index.ts';
import { known } from '../exec/process.ts';
import type { Compilation } from '../model/build.ts';
import { LIBRARIES } from './accounts.ts';
import { type Draft, labelOf } from './draft.ts';
import { originOf } from './origin.ts';
import type { Resolved } from './resolved.ts';

/** One layer's worth of files from one origin. */
export interface Transfer {
  readonly from: string | undefined;
  readonly paths: readonly (readonly [source: string, destination: string])[];
  readonly exclude: readonly string[] | undefined;
  readonly at: readonly (Location | undefined)[];
}

/** They add up. One that is given again moves to its new place. */
export function mergeCopies(base: readonly Copy[] = [], over: readonly Copy[] = []): Copy[] {
  const keyOf = ({ from, source = '', destination = '', exclude = [] }: Copy): string =>
    JSON.stringify([from || LOCAL, source, destination, exclude]);
  const again = new Set(over.map(keyOf));
  return [...base.filter((one) => !again.has(keyOf(one))), ...over];
}

export function withCopies(draft: Draft): Promise<Draft> {
  return withTransfers(draft, transfersOf(draft.variant));
}

/** Asks for the copies' parts of the context. If one takes all of it, later requests share that transfer. */
export async function requestLocalCopies(build: Compilation, variant: Resolved): Promise<void> {
  const local = transfersOf(variant).filter(({ from }) => (from || LOCAL) === LOCAL);
  await Promise.all(local.map((one) => originOf(build, LOCAL, sourcesOf(one), one.at[0], one.exclude)));
}

function transfersOf({ copies = [], lives }: Resolved): Transfer[] {
  return copies.map((one): Transfer => {
    const { from, source, destination, exclude } = one;
    const sources = source ? [source] : (from || LOCAL) === LOCAL ? ['.'] : [lives.in, LIBRARIES];
    return { from, exclude, paths: sources.map((path) => [path, destination || path]), at: [locate(one)] };
  });
}

function sourcesOf({ paths }: Transfer): string[] {
  return paths.map(([source]) => posix.normalize(source).replace(/(.)\/$/, '$1'));
}

export async function withTransfers(draft: Draft, transfers: readonly Transfer[]): Promise<Draft> {
  const { build, account } = draft;
  const owner = account && { user: account.uid, group: account.gid };
  let { state } = draft;
  for (const transfer of transfers) {
    const { from, paths, exclude, at } = transfer;
    const sources = sourcesOf(transfer);
    const origin = await originOf(build, from, sources, at[0], exclude);
    const options = { contentsOnly: true, followSymlink: true, glob: 'optional', owner, exclude } as const;
    const actions = paths.map(([, destination], index) =>
      copy(origin, sources[index] ?? '', destination.replace(/\/\.$/, '/'), options),
    );
    state = file(state, actions, {
      name: `${labelOf(draft)} copy ${sources.join(' ')} from ${from || LOCAL}`,
      locations: known(at),
      remedy: (from || LOCAL) === LOCAL ? 'check the path, and .dockerignore' : 'check the path',
    });
  }
  return { ...draft, state };
}
