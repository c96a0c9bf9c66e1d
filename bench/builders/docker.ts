import { join } from 'node:path';
import { debianDocker, noOtherEngine } from '../../cli/engine/docker.ts';
import { installedFile } from '../../cli/installation.ts';
import { run, tryRun } from '../../cli/system/run.ts';
import { noRegistries } from '../../test/harness/daemons.ts';
import { shareWithAll } from '../../test/harness/images.ts';
import type { Build, Builder } from './builder.ts';

/** Debian's newest Docker in this folder, with the containerd store. Its images stay when it is pruned. */
export async function docker(folder: string): Promise<Builder> {
  const daemon = debianDocker({
    name: 'an empty Docker',
    folder,
    suite: 'forky',
    store: 'containerd',
    env: noRegistries,
    keepsCache: true,
  });
  // The command's records of the contexts go when this folder goes.
  const env = { ...noOtherEngine, ...(await daemon.shellEnv()), TINSMITH_HOME: join(folder, 'tinsmith') };
  return {
    daemon,
    needsHostNetwork: true,
    build(build) {
      const syntax = build.frontend ? [`--build-arg=BUILDKIT_SYNTAX=${build.frontend.image}`] : [];
      return tryRun(['docker', 'build', ...syntax, ...flagsFor(build)], { env });
    },
    command: (build) => tryRun([process.execPath, installedFile('dist/cli.js'), 'build', ...flagsFor(build)], { env }),
    receive: (image) => shareWithAll(image, daemon),
    async prune() {
      // The records of earlier builds hold on to their layers.
      await run(['docker', 'buildx', 'history', 'rm', '--all'], { env });
      await run(['docker', 'image', 'prune', '--force'], { env });
      await run(['docker', 'buildx', 'prune', '--all', '--force'], { env });
    },
  };
}

function flagsFor({ context, file, frontend, cache, flags }: Build): string[] {
  return [
    '--network=host',
    `--file=${join(context, file)}`,
    ...(frontend ? [`--target=${frontend.target}`] : []),
    ...Object.entries(frontend?.args ?? {}).map(([name, value]) => `--build-arg=${name}=${value}`),
    ...(cache ? [`--cache-${cache.direction === 'export' ? 'to' : 'from'}=${cache.settings}`] : []),
    ...flags,
    context,
  ];
}
