/** `TINSMITH_EXPORT_CACHES`: the vertices that carry a compiler cache inside the cache that the engine exports. */
import { diff, type Mount, merge, type RunOptions, type State, scratch } from '../../llb/index.ts';
import type { Vertex } from '../../llb/state.ts';
import { folderOf, readOnly, writable } from '../exec/mounts.ts';
import type { ProcessOptions, ProcessSetting } from '../exec/process.ts';
import { runJob } from '../exec/runner.ts';
import { type Build, isSwitchedOn } from '../model/build.ts';
import { OUT_DIR, RUN } from '../model/paths.ts';

/** The most bytes that are exported of one cache. */
const LIMIT = 500_000_000;
const FROM = `${RUN}/from`;
const TO = `${RUN}/to`;

/** The engine's own mount that each exported one stands in for. */
const standsFor = new WeakMap<Mount, Mount>();

/** Where caches are exported, a recipe has its own, so that a shared builder exports no objects of another. */
export function exportable({ options, recipe }: Build, mount: Mount): Mount {
  if (mount.type !== 'cache' || !isSwitchedOn(options, 'EXPORT_CACHES')) return mount;
  const own = { ...mount, id: `exported:${recipe.name}:${mount.id}` };
  standsFor.set(own, mount);
  return own;
}

/** The same mounts, with a cache that stays on the engine in the place of each exported one. */
export function unexported(mounts: Record<string, Mount>): Record<string, Mount> {
  return Object.fromEntries(Object.entries(mounts).map(([path, mount]) => [path, standsFor.get(mount) ?? mount]));
}

/** The ids of the exported caches that a vertex uses. */
export function exportedCachesOf({ options }: Vertex): string[] {
  const { mounts = {} } = options as Partial<RunOptions>;
  return Object.values(mounts).flatMap((mount) => (mount.type === 'cache' && standsFor.has(mount) ? mount.id : []));
}

export interface CacheTransfer {
  /** Building this adds the imported copy to the cache. */
  readonly restored: State;
  /** A new copy of the cache, which has the key of the imported one. */
  readonly saved: State;
  /** Building this empties the cache. */
  readonly emptied: State;
}

/**
 * "import" and "save" have the same key, so the engine answers "import" with what an earlier "save" made. "save" has
 * `ignoreCache`, and the engine empties the cache mounts of such a vertex when it gets the request. So "save" reads a
 * temporary cache, which its input "collect" fills after that. The key holds only one constant file of that input.
 * `nonce` differs for every build.
 */
export function transferOf(setting: ProcessSetting, id: string, nonce: string): CacheTransfer {
  const cache: Mount = { type: 'cache', id };
  const temporary: Mount = { type: 'cache', id: `${id}:${nonce}` };
  const constant = folderOf({ constant: '' });
  const copying = (verb: string, to: string, base: State, options: Omit<ProcessOptions, 'name'>): State => {
    const job = { id, from: FROM, to, limit: LIMIT };
    return runJob(setting, scratch, 'copy cache', job, {
      ...options,
      name: `[internal] ${verb} ${id.replace(/^exported:/, 'the cache ')}`,
      mounts: { ...options.mounts, [OUT_DIR]: writable(base) },
    }).mount(OUT_DIR);
  };
  const layer = (verb: string, after: State, ignoreCache: boolean): State =>
    copying(verb, OUT_DIR, scratch, {
      ignoreCache,
      mounts: { [FROM]: temporary, [`${RUN}/after`]: readOnly(after, '/constant') },
    });
  const always = (verb: string, from: Mount, to: Mount, ignoreCache = false): State =>
    copying(verb, TO, constant, { ignoreCache, env: { NONCE: nonce }, mounts: { [FROM]: from, [TO]: to } });
  return {
    restored: always('restore', { ...readOnly(layer('import', constant, false)), byContent: false }, cache),
    saved: layer('save', always('collect', cache, temporary), true),
    emptied: always('empty', temporary, cache, true),
  };
}

/**
 * The same layers as the state has, but the copies are among its inputs, and so in an exported cache. A copy's
 * difference to itself is no layer, where `gate` would add an empty one to an image.
 */
export function withCopies(state: State, copies: readonly State[]): State {
  const options = { name: '[internal] attach the compiler caches', group: '[internal] attach the compiler caches' };
  return state.output ? merge([state, ...copies.map((copy) => diff(copy, copy, options))], options) : state;
}
