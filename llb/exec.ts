import { posix } from 'node:path';
import { llb } from '../proto/index.ts';
import { InputList, type State, type Vertex, type VertexOptions } from './state.ts';

interface Credential {
  readonly id: string;
  /** Runs without the mount when the client does not offer the id. */
  readonly optional?: boolean | undefined;
  readonly uid?: number | undefined;
  readonly gid?: number | undefined;
  readonly mode?: number | undefined;
}

export type Mount =
  | {
      readonly type: 'bind';
      readonly from: State;
      /** The file or folder of `from` to mount; all of it by default. */
      readonly path?: string | undefined;
      /** `read` by default. `write` keeps the changes for `Exec.mount`; `discard` drops them. */
      readonly access?: 'read' | 'write' | 'discard' | undefined;
      /** `false` spares the engine hashing the files: the process then runs again whenever what made them did. */
      readonly byContent?: boolean | undefined;
    }
  | {
      readonly type: 'cache';
      readonly id: string;
      readonly sharing?: 'shared' | 'private' | 'locked' | undefined;
      /** What a new cache starts from, which also gives it its owner. */
      readonly from?: State | undefined;
      readonly path?: string | undefined;
    }
  | { readonly type: 'tmpfs'; readonly size?: number | undefined }
  | ({ readonly type: 'secret' } & Credential)
  | ({ readonly type: 'ssh' } & Credential);

export type Network = 'sandbox' | 'host' | 'none';

export interface RunOptions extends VertexOptions {
  readonly args: readonly string[];
  /** Added to the environment of the state, for this process only. */
  readonly env?: Readonly<Record<string, string>> | undefined;
  readonly dir?: string | undefined;
  readonly user?: string | undefined;
  /** By the path at which each appears. */
  readonly mounts?: Readonly<Record<string, Mount>> | undefined;
  /** Variables whose values are build secrets, by variable name. */
  readonly secretEnv?: Readonly<Record<string, Pick<Credential, 'id' | 'optional'>>> | undefined;
  readonly network?: Network | undefined;
  /** Becomes `HTTP_PROXY` and its kin, without being part of the cache key. */
  readonly proxy?: Readonly<Partial<Record<'http' | 'https' | 'ftp' | 'no' | 'all', string | undefined>>> | undefined;
  readonly extraHosts?: readonly { readonly host: string; readonly ip: string }[] | undefined;
  readonly ulimits?: readonly { readonly name: string; readonly soft: number; readonly hard: number }[] | undefined;
  readonly hostname?: string | undefined;
  readonly cgroupParent?: string | undefined;
}

export interface Exec {
  /** The root file system after the process ended. */
  readonly root: State;
  /** A mount with `write` access after the process ended. */
  mount(path: string): State;
}

const NETWORKS = { sandbox: llb.Network.SANDBOX, host: llb.Network.HOST, none: llb.Network.NONE };
const SHARING = { shared: llb.Sharing.SHARED, private: llb.Sharing.PRIVATE, locked: llb.Sharing.LOCKED };
const NO_OUTPUT = -1;

/** Runs a process with `root` as its root file system. */
export function run(root: State, options: RunOptions): Exec {
  if (options.args.length === 0) throw new Error('a process needs at least one argument');
  const inputs = new InputList();
  const outputs = ['/'];
  const wire: llb.IMount[] = [{ dest: '/', input: inputs.add(root), output: 0 }];
  // In order of path, so that a folder is mounted before what lies in it.
  const mounts = sorted(options.mounts);
  for (const [dest, mount] of mounts) {
    const output = mount.type === 'bind' && mount.access === 'write' ? outputs.push(dest) - 1 : NO_OUTPUT;
    wire.push({ dest, output, ...encodeMount(mount, inputs) });
  }

  const agent = mounts.find(([, mount]) => mount.type === 'ssh');
  const env = { ...(agent && { SSH_AUTH_SOCK: agent[0] }), ...root.env, ...options.env };
  const secretVariables = sorted(options.secretEnv).map(([name, secret]) => ({ name, ...secret }));
  const process: llb.IProcess = {
    args: [...options.args],
    env: sorted(env).map(([name, value]) => `${name}=${value}`),
    cwd: posix.resolve('/', root.dir ?? '', options.dir ?? ''),
    user: options.user ?? root.user,
    proxy: options.proxy,
    extraHosts: options.extraHosts?.slice(),
    ulimits: options.ulimits?.slice(),
    hostname: options.hostname,
    cgroupParent: options.cgroupParent,
    removeMountStubsRecursive: true,
  };
  const vertex: Vertex = {
    inputs: inputs.outputs,
    body: { exec: { process, mounts: wire, network: NETWORKS[options.network ?? 'sandbox'], secretVariables } },
    platform: root.platform,
    needs: [
      'exec.meta.base',
      ...mounts.map(([, mount]) => `exec.mount.${mount.type}`),
      ...(wire.some(({ contentCache }) => contentCache) ? ['exec.mount.cache.content'] : []),
      ...(secretVariables.length > 0 ? ['exec.secretenv'] : []),
      ...(options.ulimits?.length ? ['exec.meta.ulimit'] : []),
    ],
    options,
  };
  return {
    root: { ...root, output: { vertex, index: 0 } },
    mount(path: string): State {
      const index = outputs.indexOf(path);
      const mount = options.mounts?.[path];
      if (index < 0 || mount?.type !== 'bind') throw new Error(`${path} is no mount with write access`);
      return { ...mount.from, output: { vertex, index } };
    },
  };
}

function encodeMount(mount: Mount, inputs: InputList): llb.IMount {
  switch (mount.type) {
    case 'bind':
      return {
        input: inputs.add(mount.from),
        selector: mount.path,
        readonly: (mount.access ?? 'read') === 'read',
        ...(mount.byContent === false && { contentCache: llb.ContentCache.NEVER }),
      };
    case 'cache': {
      const cache = { id: mount.id, sharing: SHARING[mount.sharing ?? 'shared'] };
      return { input: inputs.add(mount.from ?? {}), selector: mount.path, type: llb.MountType.CACHE, cache };
    }
    case 'tmpfs':
      return { input: -1, type: llb.MountType.TMPFS, tmpfs: { size: mount.size } };
    case 'secret':
      return { input: -1, type: llb.MountType.SECRET, secret: { ...mount, mode: mount.mode ?? 0o400 } };
    case 'ssh':
      return { input: -1, type: llb.MountType.SSH, ssh: { ...mount, mode: mount.mode ?? 0o600 } };
  }
}

function sorted<T>(record: Readonly<Record<string, T>> = {}): [string, T][] {
  return Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1));
}
