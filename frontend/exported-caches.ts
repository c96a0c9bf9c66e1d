/** `TINSMITH_EXPORT_CACHES`: restores each compiler cache before the first graph that uses it, and saves all at the end. */
import { randomUUID } from 'node:crypto';
import { carriageOf, carrying, exportedCachesOf, isSwitchedOn } from '../compile/index.ts';
import type { State } from '../llb/index.ts';
import type { gateway } from '../proto/index.ts';
import type { Session } from './session.ts';

type Solve = (state: State) => Promise<gateway.IRef>;

export interface ExportedCaches {
  /** Copies the caches that the build has used, if any. The function builds a state with the copies attached. */
  save(): Promise<Solve | undefined>;
}

/** The last came with BuildKit 0.13, which also took the ids of cache mounts out of the keys. */
const NEEDS = ['mergeop', 'diffop', 'exec.mount.cache.content'];

export function exportedCaches(session: Session, idle: (message: string) => void): ExportedCaches | undefined {
  const { engine, host, options } = session;
  if (!isSwitchedOn(options, 'EXPORT_CACHES')) return undefined;
  if (!NEEDS.every((capability) => host.supports(capability))) {
    idle('TINSMITH_EXPORT_CACHES has no effect: it needs BuildKit 0.13 or later, and an engine that merges layers');
    return undefined;
  }
  // The targets of one bake share a session, so that cannot serve.
  const nonce = randomUUID();
  const imports = engine.request.cacheImports.length > 0 && !engine.request.noCache;
  const used = new Map<string, { saved: State; ready: Promise<unknown> | undefined }>();
  engine.beforeBuilding = async ({ ops }) => {
    const ids = [...new Set([...ops.values()].flatMap(({ vertices }) => vertices.flatMap(exportedCachesOf)))];
    for (const id of ids.filter((one) => !used.has(one))) {
      const { restored, saved } = carriageOf(session, id, nonce);
      used.set(id, { saved, ready: imports ? engine.build(restored) : undefined });
    }
    await Promise.all(ids.map((id) => used.get(id)?.ready));
  };
  return {
    async save() {
      const copies = [...used.keys()].sort().flatMap((id) => used.get(id)?.saved ?? []);
      if (copies.length === 0) return undefined;
      const solve: Solve = (state) => engine.build(carrying(state, copies));
      // Every request that holds the copies empties their temporary caches, so the one that makes them runs alone.
      await solve(engine.runtime);
      return solve;
    },
  };
}
