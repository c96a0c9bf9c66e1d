import { posix } from 'node:path';
import { file, type Mount, mkdir, scratch } from '../../llb/index.ts';
import { fail, locate, type StepFields } from '../../spec/index.ts';
import type { ProcessOptions } from '../exec/program.ts';
import type { Compilation } from '../model/build.ts';

export interface Account {
  readonly uid: number;
  readonly gid: number;
}

export interface Place {
  /** The step's own folder, as an absolute path. */
  readonly dir: string;
  /** Who runs the step; root by default. */
  readonly account?: Account | undefined;
  /** Keeps the step's caches apart from those of other places. */
  readonly cacheScope?: readonly string[] | undefined;
}

const AGENT = '/run/tinsmith/ssh-agent';

/** The caches, secrets and SSH agent of a step, each usable by its user. */
export function accessOf(
  { options }: Compilation,
  step: StepFields,
  { dir, account, cacheScope = [] }: Place,
): Pick<ProcessOptions, 'mounts' | 'secretEnv' | 'env'> {
  const { caches = [], secrets = [], ssh } = step;
  const mounts: Record<string, Mount> = ssh ? { [AGENT]: { type: 'ssh', id: ssh, ...account } } : {};
  const add = (key: 'caches' | 'secrets', path: string, mount: Mount): void => {
    if (path in mounts) fail(`two "${key}" are at ${path}: keep one`, locate(step, key));
    mounts[path] = mount;
  };
  for (const { destination, id, access } of caches) {
    const path = posix.resolve(dir, destination);
    const name = [options.args.BUILDKIT_CACHE_MOUNT_NS, ...cacheScope, id || path].filter(Boolean).join('-');
    add('caches', path, { type: 'cache', id: name, sharing: access, ...(account && emptyFolderOf(account)) });
  }
  for (const { id, path = `/run/secrets/${id}`, env, optional } of secrets)
    if (!env) add('secrets', path, { type: 'secret', id, optional, ...account });
  const variables = secrets.flatMap(({ id, env, optional }) => (env ? [[env, { id, optional }]] : []));
  return { mounts, secretEnv: Object.fromEntries(variables), env: ssh ? { SSH_AUTH_SOCK: AGENT } : {} };
}

/** What a new cache starts from, so that this user can write to it. */
export function emptyFolderOf({ uid, gid }: Account): Pick<Extract<Mount, { type: 'cache' }>, 'from' | 'path'> {
  const from = file(scratch, [mkdir('/cache', { owner: { user: uid, group: gid } })], {
    name: '[internal] create a cache folder',
    group: '[internal] prepare',
  });
  return { from, path: '/cache' };
}
