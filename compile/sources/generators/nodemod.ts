import { posix } from 'node:path';
import type { State } from '../../../llb/index.ts';
import type { Dictionary } from '../../../spec/index.ts';
import { writable } from '../../exec/mounts.ts';
import { type Build, isSwitchedOn } from '../../model/build.ts';
import { CACHE_DIR } from '../../model/paths.ts';
import { cacheMount } from '../../steps/caches.ts';
import { crossCompiles } from '../../workers/cross.ts';
import script from './nodemod.sh';
import { type Downloader, manifestsOf, runAction, sourcePath, type Task } from './task.ts';

const npm: Downloader = { script, manifest: 'package.json', tool: 'npm', packages: 'npm' };

/** What `npm install` adds to the source, or writes over its files. */
export function installNodeModules(build: Build, worker: State, task: Task<'nodemod'>): State {
  const { registry, dev = true } = task.options;
  return runAction(build, worker, task, npm, 'download', {
    name: `[${task.name}] download npm packages`,
    online: true,
    env: {
      FOLLOW_PROXY: isSwitchedOn(build.options, 'DISABLE_PROXY_CONFIG') ? 'no' : 'yes',
      ...foreignTarget(build),
      ...(!dev && { npm_config_omit: 'dev' }),
      ...(registry && { npm_config_registry: registry }),
    },
    mounts: {
      [sourcePath(task)]: writable(manifestsOf(build, worker, task, npm)),
      [CACHE_DIR]: cacheMount(build, 'tinsmith-npm', 'shared', []),
    },
  }).mount(sourcePath(task));
}

/** Node.js's names for processors, where those differ. */
const PROCESSORS: Dictionary<string> = { amd64: 'x64', 386: 'ia32', mips64le: 'mips64el', ppc64le: 'ppc64' };

/** Names the target, if the worker's own machine code does not run there. */
function foreignTarget(build: Build): Dictionary<string> {
  const { distro, platform } = build;
  const hasOtherLibc = distro.isPortable && distro.libc === 'musl';
  if (!distro.libc || !(crossCompiles(build) || hasOtherLibc)) return {};
  return { TARGET_CPU: PROCESSORS[platform.architecture] ?? platform.architecture, TARGET_LIBC: distro.libc };
}

/** Tells npm, and the preset, that the packages for development are not there. */
export function nodeSetup(tasks: readonly Task<'nodemod'>[]): string[] {
  return tasks.length > 0 && tasks.every(({ options }) => options.dev === false) ? ['export npm_config_omit=dev'] : [];
}

export function nodeModulePaths({ folders }: Task<'nodemod'>): string[] {
  return folders.map((folder) => posix.join(folder, 'node_modules'));
}
