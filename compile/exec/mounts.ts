import { file, type Mount, mkfile, type State, scratch } from '../../llb/index.ts';
import type { Dictionary } from '../../spec/index.ts';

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

/** A folder of text files. The programs are a vertex of their own, which a graph of many recipes then holds once. */
export function folderOf(files: Dictionary<string>): State {
  const write = (base: State, programs: boolean): State => {
    const names = Object.keys(files).filter((name) => /\.(sh|awk)$/.test(name) === programs);
    const actions = names.sort().map((name) => mkfile(`/${name}`, files[name] ?? ''));
    return file(base, actions, { name: '[internal] write files', group: '[internal] prepare' });
  };
  return write(write(scratch, true), false);
}
