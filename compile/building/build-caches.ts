import { posix } from 'node:path';
import type { Mount, State } from '../../llb/index.ts';
import { type Cache, fail, locate } from '../../spec/index.ts';
import { folderOf } from '../exec/mounts.ts';
import type { Build } from '../model/build.ts';
import { CCACHE_DIR } from '../model/paths.ts';
import { usesLanguageOf } from '../presets/dependencies.ts';
import { cacheMount } from '../steps/caches.ts';
import bazelSetup from './bazel.sh';
import { withCcache } from './ccache.ts';
import { exportable } from './exported-caches.ts';
import { GO_CACHE, goCacheSetup, withGoCache } from './go-cache.ts';
import { offerSccache, provideSccache } from './sccache.ts';

/** What `build.caches` adds to the steps. */
interface Caches {
  readonly worker: State;
  readonly mounts: Record<string, Mount>;
  /** Shell text that is sourced before each step, to point the tools at the mounts. */
  readonly setup: readonly string[];
}

// Dalec's paths, which its recipes may name.
const SCCACHE = '/tmp/dalec/sccache-cache';
const BAZEL_CACHE = '/tmp/dalec/bazel-local-cache';
const BAZEL_SOCKET = '/tmp/dalec/bazel-remote.sock';

export async function buildCaches(build: Build, worker: State): Promise<Caches> {
  const { caches = [] } = build.recipe.build ?? {};
  const wanted = {
    ccache: true,
    gobuild: usesLanguageOf(build, 'gomod'),
    rustsccache: usesLanguageOf(build, 'cargohome'),
  };
  const automatic = (['ccache', 'gobuild', 'rustsccache'] as const)
    .filter((kind) => wanted[kind] && !caches.some((cache) => cache[kind]))
    .map((kind): Cache => ({ [kind]: {} }));
  let all: Caches = { worker, mounts: {}, setup: [] };
  for (const cache of [...automatic, ...caches]) {
    const one = await cacheOf(build, all.worker, cache);
    const taken = Object.keys(one.mounts).find((path) => path in all.mounts);
    if (taken) fail(`two caches are at ${taken}: keep one`, locate(cache));
    all = { worker: one.worker, mounts: { ...all.mounts, ...one.mounts }, setup: [...all.setup, ...one.setup] };
  }
  return all;
}

async function cacheOf(build: Build, worker: State, cache: Cache): Promise<Caches> {
  const { dir, ccache, gobuild, rustsccache, bazel } = cache;
  const scoped = (name: string, scope?: string): Mount => cacheMount(build, scope ? `${name}-${scope}` : name);
  const ofCompiler = (name: string, scope?: string): Mount => exportable(build, scoped(name, scope));
  if (dir) {
    const mount = cacheMount(build, dir.key || dir.dest, dir.sharing, dir.no_auto_namespace ? [] : undefined);
    return { worker, mounts: { [posix.resolve(dir.dest)]: mount }, setup: [] };
  }
  if (ccache && !ccache.disabled) {
    const mounts = { [CCACHE_DIR]: ofCompiler('tinsmith-ccache', ccache.scope) };
    return { worker: await withCcache(build, worker), mounts, setup: [] };
  }
  if (gobuild && !gobuild.disabled) {
    const mounts = { [GO_CACHE]: ofCompiler('tinsmith-gopackages', gobuild.scope) };
    return { worker: withGoCache(build, worker), mounts, setup: [goCacheSetup] };
  }
  if (rustsccache && !rustsccache.disabled) {
    const isAsked = build.recipe.build?.caches?.includes(cache);
    const tool = isAsked ? await provideSccache(build, worker, locate(rustsccache)) : offerSccache(worker);
    const mounts = { ...tool.mounts, [SCCACHE]: ofCompiler('tinsmith-sccache', rustsccache.scope) };
    // Meson and others call sccache by themselves, past our checks. They get nothing from the cache.
    return { worker: tool.worker, mounts, setup: [`export SCCACHE_DIR=${SCCACHE} SCCACHE_RECACHE=1`, tool.setup] };
  }
  if (bazel) {
    const settings = folderOf({ bazelrc: '' });
    const mounts: Record<string, Mount> = {
      '/etc/bazel.bazelrc': { type: 'bind', from: settings, path: '/bazelrc', access: 'discard' },
      [BAZEL_CACHE]: scoped('tinsmith-bazel', bazel.scope),
      [BAZEL_SOCKET]: { type: 'ssh', id: 'bazel-default', optional: true },
    };
    return { worker, mounts, setup: [bazelSetup] };
  }
  return { worker, mounts: {}, setup: [] };
}
