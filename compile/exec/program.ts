import {
  type Exec,
  type Explanation,
  file,
  type Mount,
  mkfile,
  type RunOptions,
  run,
  type State,
  scratch,
} from '../../llb/index.ts';
import type { Dictionary, Location } from '../../spec/index.ts';
import type { Compilation } from '../model/build.ts';
import { CA_SECRET, PROGRAM_DIR, SCRATCH_DIR } from '../model/paths.ts';
import { exitCodeFor } from './failures.ts';
import trust from './trust.sh';

/** A shell program with the files that it reads from its own folder. Recipe text reaches it as data only. */
export interface Program {
  /** The one of `files` to run. */
  readonly main: string;
  readonly files: Dictionary<string>;
}

export interface ProcessOptions
  extends Pick<RunOptions, 'env' | 'dir' | 'user' | 'mounts' | 'secretEnv' | 'ignoreCache'> {
  readonly name: string;
  /** Gives it the client's network, proxies and company CA. */
  readonly online?: boolean | undefined;
  /** The lines to show when it fails. */
  readonly at?: readonly (Location | undefined)[] | undefined;
  /** What is wrong when it exits with the `exitCodeFor` an index of this list. */
  readonly failures?: readonly { readonly message: string; readonly at?: Location | undefined }[] | undefined;
}

/** An empty `/out`, for a program's results. */
export const OUT = { '/out': { type: 'bind', from: scratch, access: 'write' } } as const;

export function runProgram(
  build: Compilation,
  root: State,
  program: Program,
  args: readonly string[],
  options: ProcessOptions,
): Exec {
  const files = options.online ? { ...program.files, 'trust.sh': trust } : program.files;
  return runProcess(build, root, ['/bin/sh', `${PROGRAM_DIR}/${program.main}`, ...args], {
    user: 'root',
    ...options,
    mounts: { ...options.mounts, [PROGRAM_DIR]: { type: 'bind', from: folderOf(files) } },
  });
}

/** Every container that a build starts goes through here, which is where the client's flags are applied. */
export function runProcess(build: Compilation, root: State, args: readonly string[], options: ProcessOptions): Exec {
  const { network = 'sandbox', shmSize, process } = build.options;
  const { online, at, failures = [], ...rest } = options;
  const mounts: Record<string, Mount> = {
    ...options.mounts,
    // Only root can write to an empty state.
    [SCRATCH_DIR]:
      (rest.user ?? 'root') === 'root' ? { type: 'bind', from: scratch, access: 'discard' } : { type: 'tmpfs' },
  };
  if (online) mounts[CA_SECRET] = { type: 'secret', id: 'ca-certificates', optional: true, mode: 0o444 };
  if (shmSize) mounts['/dev/shm'] = { type: 'tmpfs', size: shmSize };
  const explained = failures
    .map(({ message, at }, index): [number, Explanation] => [exitCodeFor(index), { message, locations: known([at]) }])
    .filter(([code]) => code !== 1);
  return run(root, {
    ...process,
    ...rest,
    name: build.member && !rest.name.startsWith('[internal]') ? `${build.member}: ${rest.name}` : rest.name,
    args,
    mounts,
    network: online ? network : 'none',
    proxy: online ? proxyOf(build.options.args) : undefined,
    locations: known(at),
    exitCodes: new Map(explained),
  });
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

export function known(locations: readonly (Location | undefined)[] = []): Location[] {
  return locations.filter((location) => location !== undefined);
}

function proxyOf(args: Dictionary<string>): RunOptions['proxy'] {
  const given = (['http', 'https', 'ftp', 'no', 'all'] as const)
    .map((kind) => [kind, args[`${kind.toUpperCase()}_PROXY`] ?? args[`${kind}_proxy`]] as const)
    .filter(([, value]) => value);
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}
