import { formatPlatform, type Mount } from '../../llb/index.ts';
import type { CacheDirs } from '../../spec/index.ts';
import type { Build } from '../model/build.ts';
import { MEMO_DIR } from '../model/paths.ts';

type Sharing = 'shared' | 'locked' | 'private';

/** A cache of this distro and platform, unless the namespace says otherwise. */
export function cacheMount(
  build: Pick<Build, 'key' | 'platform' | 'options'>,
  key: string,
  sharing?: Sharing,
  namespace = [build.key, formatPlatform(build.platform)],
): Mount {
  const id = [build.options.args.BUILDKIT_CACHE_MOUNT_NS, ...namespace, key].filter(Boolean).join('-');
  return { type: 'cache', id, sharing: sharing || 'shared' };
}

/** What one job of this recipe keeps for its next run. A build that runs at the same time gets another. */
export function memoMount(build: Build, job: string): Record<string, Mount> {
  return { [MEMO_DIR]: cacheMount(build, `tinsmith-memo-${build.recipe.name}-${job}`, 'private') };
}

export function cacheDirMounts(build: Build, dirs: CacheDirs = {}): Record<string, Mount> {
  const mounts = Object.entries(dirs).map(([dest, { key, mode, include_distro_key, include_arch_key }]) => {
    const namespace = [include_distro_key ? build.key : '', include_arch_key ? formatPlatform(build.platform) : ''];
    return [dest, cacheMount(build, key || dest, mode, namespace)];
  });
  return Object.fromEntries(mounts);
}
