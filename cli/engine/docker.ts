import { existsSync } from 'node:fs';
import { mkdir, rm, symlink, writeFile } from 'node:fs/promises';
import { get } from 'node:http';
import { delimiter, join } from 'node:path';
import { cachePath } from '../cache.ts';
import { unpackedPackages } from '../debian/packages.ts';
import { Failure } from '../failure.ts';
import { onCodes } from '../system/error-codes.ts';
import type { Argv } from '../system/run.ts';
import { together } from '../system/together.ts';
import type { Builder } from './builder.ts';
import type { Daemon } from './daemon.ts';
import { prepareEmulation } from './emulation.ts';

interface DockerOptions {
  /** What messages call it. */
  name: string;
  /** Its folder in the cache. */
  folder: string;
  /** The Debian suite whose daemon runs. */
  suite: string;
  store: 'containerd' | 'classic';
  /** Added to the daemon's environment. */
  env?: NodeJS.ProcessEnv;
  /** Turns the collection of old build cache off. */
  keepsCache?: boolean;
  /** Gives it emulators of its own. */
  emulates?: boolean;
}

/** Debian's Docker, run from the cache folder. */
export interface DebianDocker extends Daemon {
  /** The value of `DOCKER_HOST` that reaches it. */
  host: string;
  builder(): Promise<Builder>;
  /** The variables with which plain `docker` commands reach it and find buildx. */
  shellEnv(): Promise<{ DOCKER_HOST: string; DOCKER_CONFIG: string; PATH: string }>;
}

// The first suite whose buildx has `--call`. Its client also drives older daemons.
const clientSuite = 'forky';
const longestSocketPath = 107;

export function debianDocker(options: DockerOptions): DebianDocker {
  const folder = cachePath(options.folder);
  const socket = join(folder, 'docker.sock');
  const host = `unix://${socket}`;
  return {
    name: options.name,
    folder,
    host,
    answers: () => pings(socket),

    async prepare() {
      checkMachine(socket);
      // A newer suite's runc needs a newer C library than the machine may have.
      const [daemon, runtime] = await together([
        unpackedPackages(['docker.io', 'containerd'], options.suite),
        unpackedPackages(['runc']),
        client(),
      ]);
      const config = join(folder, 'daemon.json');
      await writeFile(config, JSON.stringify(daemonConfig(folder, host, options), null, 2));
      const path = [daemon, runtime].flatMap((root) => [join(root, 'usr/sbin'), join(root, 'usr/bin')]);
      const emulation = options.emulates ? await prepareEmulation(folder) : undefined;
      const PATH = [...(emulation ? [emulation.bin] : []), ...path, process.env.PATH, '/usr/sbin', '/sbin'].join(
        delimiter,
      );
      const dockerd: Argv = ['dockerd', '--config-file', config];
      return { argv: emulation ? [...emulation.before, ...dockerd] : dockerd, env: { ...options.env, PATH } };
    },

    async builder() {
      const { bin, buildx } = await client();
      // DOCKER_CONFIG stays the user's, for its registry logins.
      const env = { ...noOtherEngine, DOCKER_HOST: host, BUILDX_CONFIG: join(folder, 'client/buildx') };
      return { docker: join(bin, 'docker'), buildx: [buildx], env, seesLocalImages: true, native: true };
    },

    async shellEnv() {
      const { bin, buildx } = await client();
      const plugins = join(folder, 'client/cli-plugins');
      if (!existsSync(join(plugins, 'docker-buildx'))) {
        await mkdir(plugins, { recursive: true });
        await rm(join(plugins, 'docker-buildx'), { force: true });
        await symlink(buildx, join(plugins, 'docker-buildx'));
      }
      return {
        DOCKER_HOST: host,
        DOCKER_CONFIG: join(folder, 'client'),
        PATH: [bin, process.env.PATH].join(delimiter),
      };
    },
  };
}

/** Removes the variables that would send a client elsewhere. */
export const noOtherEngine: NodeJS.ProcessEnv = {
  BUILDX_BUILDER: undefined,
  DOCKER_CONTEXT: undefined,
  DOCKER_TLS: undefined,
  DOCKER_TLS_VERIFY: undefined,
};

export async function debianBuildx(): Promise<string> {
  return (await client()).buildx;
}

export async function debianCompose(): Promise<string> {
  return join(await unpackedPackages(['docker-compose'], clientSuite), 'usr/libexec/docker/cli-plugins/docker-compose');
}

async function client(): Promise<{ bin: string; buildx: string }> {
  const root = await unpackedPackages(['docker-cli', 'docker-buildx'], clientSuite);
  return { bin: join(root, 'usr/bin'), buildx: join(root, 'usr/libexec/docker/cli-plugins/docker-buildx') };
}

function checkMachine(socket: string): void {
  if (Buffer.byteLength(socket) > longestSocketPath) {
    throw new Failure(`${socket} is too long for a socket. Set TINSMITH_HOME to a shorter path.`);
  }
  // A Docker that is told to use no bridge deletes the one of that name.
  if (existsSync('/sys/class/net/docker0')) {
    throw new Failure(
      'this machine has a Docker of its own, whose docker0 bridge a second one would remove. Start that Docker and use it instead.',
    );
  }
}

function daemonConfig(folder: string, host: string, { store, keepsCache }: DockerOptions): object {
  return {
    hosts: [host],
    group: 'root',
    'data-root': join(folder, 'data'),
    // /run/docker is private to the daemon and starts empty, so nothing stale survives a crash.
    'exec-root': '/run/docker',
    pidfile: '/run/docker/docker.pid',
    // systemd would not understand the process ids of the daemon's namespace.
    'exec-opts': ['native.cgroupdriver=cgroupfs'],
    bridge: 'none',
    iptables: false,
    ip6tables: false,
    'ip-forward': false,
    'ip-masq': false,
    'userland-proxy': false,
    features: { 'containerd-snapshotter': store === 'containerd' },
    builder: { entitlements: { 'network-host': true }, ...(keepsCache && { gc: { enabled: false } }) },
  };
}

function pings(socketPath: string): Promise<boolean> {
  // Not there yet, just ending, or too busy.
  const silences = ['ENOENT', 'ECONNREFUSED', 'ECONNRESET', 'EPIPE', 'EAGAIN', 'ABORT_ERR'];
  return new Promise<boolean>((resolve, reject) => {
    get({ socketPath, path: '/_ping', agent: false, signal: AbortSignal.timeout(2000) }, (response) => {
      resolve(response.resume().statusCode === 200);
    }).on('error', reject);
  }).catch(onCodes(silences, false));
}
