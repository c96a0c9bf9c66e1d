import { file, type Mount, mkdir, mkfile, type State, scratch } from '../../llb/index.ts';
import type { Dictionary } from '../../spec/index.ts';
import type { Account } from '../model/build.ts';

export function readOnly(from: State, path?: string): Mount {
  return { type: 'bind', from, path };
}

/** `Exec.mount` gives it as the process left it. */
export function writable(from: State = scratch): Mount {
  return { type: 'bind', from, access: 'write' };
}

/** The process may change it, and the changes are dropped. */
export function disposable(from: State, path?: string): Mount {
  return { type: 'bind', from, path, access: 'discard' };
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
