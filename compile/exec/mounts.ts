import { file, type Mount, mkdir, mkfile, type State, scratch } from '../../llb/index.ts';
import type { Dictionary } from '../../spec/index.ts';
import type { Account, Compilation } from '../model/build.ts';

type Bind = Extract<Mount, { type: 'bind' }>;

export function readOnly(from: State, path?: string): Bind {
  return { type: 'bind', from, path };
}

/** `Exec.mount` gives it as the process left it. */
export function writable(from: State = scratch): Mount {
  return { type: 'bind', from, access: 'write' };
}

/** The process may change it, and the changes are dropped. */
export function disposable(from: State, path?: string): Bind {
  return { type: 'bind', from, path, access: 'discard' };
}

/** The engine knows its files by what made them, and not by their content, if it can be told so. */
export function unhashed({ host }: Compilation, mount: Bind): Bind {
  return { ...mount, byContent: !host.supports('exec.mount.cache.content') };
}

/** What a mount starts from, so that this user can write to it. */
export function emptyFolderOf({ uid, gid }: Account): { from: State; path: string } {
  const from = file(scratch, [mkdir('/cache', { owner: { user: uid, group: gid } })], {
    name: '[internal] create a folder for the user',
    group: '[internal] prepare',
  });
  return { from, path: '/cache' };
}

/** A folder of text files. The programs are a vertex of their own, which a graph of many recipes then holds once. */
export function folderOf(files: Dictionary<string>): State {
  const write = (base: State, programs: boolean): State => {
    const names = Object.keys(files).filter((name) => /\.(sh|awk|lua)$/.test(name) === programs);
    const actions = names.sort().map((name) => mkfile(`/${name}`, files[name] ?? ''));
    return file(base, actions, { name: '[internal] write files', group: '[internal] prepare' });
  };
  return write(write(scratch, true), false);
}
