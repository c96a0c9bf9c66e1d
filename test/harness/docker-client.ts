import { noOtherEngine } from '../../cli/engine/docker.ts';
import { type Outcome, type RunOptions, tryRun } from '../../cli/system/run.ts';

interface ContainerOptions {
  /** Folders or files of this machine, by their path in the container. */
  mounts?: Record<string, string>;
  stdin?: string | Buffer;
  /** Further arguments for `docker run`. There is no network unless they hold `--network=host`. */
  flags?: string[];
}

/** The `docker` command, set to one daemon. */
export interface DockerClient {
  env: NodeJS.ProcessEnv;
  cli(args: string[], options?: RunOptions): Promise<Outcome>;
  run(image: string, argv?: string[], options?: ContainerOptions): Promise<Outcome>;
}

export function dockerClient(shellEnv: Record<string, string>): DockerClient {
  const env = { ...noOtherEngine, ...shellEnv };
  const cli: DockerClient['cli'] = (args, options = {}) =>
    tryRun(['docker', ...args], { ...options, env: { ...env, ...options.env } });
  return {
    env,
    cli,
    run(image, argv = [], { mounts = {}, stdin, flags = [] } = {}) {
      const network = flags.some((flag) => flag.startsWith('--network')) ? [] : ['--network=none'];
      const volumes = Object.entries(mounts).map(([target, source]) => `--volume=${source}:${target}`);
      const input = stdin === undefined ? [] : ['--interactive'];
      return cli(['run', '--rm', '--pull=never', ...network, ...volumes, ...input, ...flags, image, ...argv], {
        stdin,
      });
    },
  };
}
