/** `TINSMITH_EXPORT_CACHES`: restores each compiler cache before the first graph that uses it, and saves all at the end. */
import { randomUUID } from 'node:crypto';
import {
  allowing,
  type CacheTransfer,
  exportedCachesOf,
  isSwitchedOn,
  transferOf,
  withCopies,
} from '../compile/index.ts';
import type { State } from '../llb/index.ts';
import type { gateway } from '../proto/index.ts';
import { looseRecipe, type Session } from './session.ts';

type Solve = (state: State) => Promise<gateway.IRef>;

/** Copies the caches that the build has used, if any. What it returns builds a state with the copies attached. */
export type SaveCaches = () => Promise<Solve | undefined>;

/** The last came with BuildKit 0.13, which also took the ids of cache mounts out of the keys. */
const NEEDS = ['mergeop', 'diffop', 'exec.mount.cache.content'];

export async function withExportedCaches<Result>(
  session: Session,
  build: (save: SaveCaches) => Promise<Result>,
): Promise<Result> {
  if (!exportsCaches(session)) return build(async () => undefined);
  const { engine } = session;
  // The session's id would not do, as the targets of one bake share it.
  const nonce = randomUUID();
  const imports = engine.request.cacheImports.length > 0 && !engine.request.noCache;
  const used = new Map<string, CacheTransfer & { ready: Promise<unknown> | undefined }>();
  engine.beforeBuilding = async ({ ops }) => {
    const ids = [...new Set([...ops.values()].flatMap(({ vertices }) => vertices.flatMap(exportedCachesOf)))];
    for (const id of ids.filter((one) => !used.has(one))) {
      const transfer = transferOf(session, id, nonce);
      used.set(id, { ...transfer, ready: imports ? engine.build(transfer.restored) : undefined });
    }
    await Promise.all(ids.map((id) => used.get(id)?.ready));
  };
  const save: SaveCaches = async () => {
    const copies = [...used.keys()].sort().flatMap((id) => used.get(id)?.saved ?? []);
    if (copies.length === 0) return undefined;
    const solve: Solve = (state) => engine.build(withCopies(state, copies));
    // Every request that holds the copies empties their temporary caches, so the one that makes them runs alone.
    await solve(engine.runtime);
    return solve;
  };
  return build(save).catch(async (error: unknown) => {
    // A build that failed may have compiled a secret of the context, which the next one would export.
    await Promise.allSettled([...used.values()].map(({ emptied }) => engine.build(emptied)));
    throw error;
  });
}

function exportsCaches(session: Session): boolean {
  const { host, options } = session;
  if (!isSwitchedOn(options, 'EXPORT_CACHES')) return false;
  if (NEEDS.every((capability) => host.supports(capability))) return true;
  const message =
    'TINSMITH_EXPORT_CACHES has no effect: it needs BuildKit 0.13 or later, and an engine that merges layers';
  allowing(host, looseRecipe(session)).warn({ name: 'idle-option', message });
  return false;
}
