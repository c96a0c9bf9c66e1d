import { tryRun } from '../../cli/system/run.ts';
import { buildctlAt, secondBuildkitDaemon } from '../../test/harness/daemons.ts';
import { publish } from '../../test/harness/images.ts';
import { trimBuildkitd } from '../../test/harness/trim.ts';
import type { Build, Builder } from './builder.ts';

/** A standalone buildkitd in this folder. It pulls every image from the suite's registry. */
export async function buildkitd(folder: string): Promise<Builder> {
  const daemon = secondBuildkitDaemon(folder);
  const buildctl = await buildctlAt(daemon.address);
  return {
    daemon,
    needsHostNetwork: false,
    build: (build) => tryRun([...buildctl, 'build', ...flagsFor(build)]),
    receive: publish,
    prune: () => trimBuildkitd(buildctl, 0),
  };
}

function flagsFor({ context, file, frontend, cache, flags }: Build): string[] {
  return [
    ...(frontend
      ? ['--frontend=gateway.v0', `--opt=source=${frontend.image}`, `--opt=target=${frontend.target}`]
      : ['--frontend=dockerfile.v0']),
    ...Object.entries(frontend?.args ?? {}).map(([name, value]) => `--opt=build-arg:${name}=${value}`),
    ...[`--local=context=${context}`, `--local=dockerfile=${context}`, `--opt=filename=${file}`],
    ...(cache ? [`--${cache.direction}-cache=${cache.settings}`] : []),
    ...flags,
  ];
}
