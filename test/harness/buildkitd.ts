import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import { leaseDaemon } from '../../cli/engine/daemon.ts';
import { type Outcome, type RunOptions, tryRun } from '../../cli/system/run.ts';
import { buildkitDaemon, buildkitdAddress, secondBuildkitDaemon } from './daemons.ts';
import { docker } from './docker.ts';
import { type BuildOptions, contextEntries, type Engine, engine, type Solve, secretFlags } from './engine.ts';
import type { Project } from './project.ts';
import { scratchFolder, suite } from './suite.ts';

function buildctl(args: string[], options?: RunOptions, address = buildkitdAddress): Promise<Outcome> {
  return tryRun([suite.buildctl, '--addr', address, ...args], options);
}

function contextFlags([name, location]: [string, string], index: number): string[] {
  if (!isAbsolute(location)) return [`--opt=context:${name}=${location}`];
  return [`--local=named-${index}=${location}`, `--opt=context:${name}=local:named-${index}`];
}

async function buildArguments({ dir }: Project, options: BuildOptions, output: string): Promise<string[]> {
  const recipe = resolve(dir, options.file ?? 'recipe.yml');
  return [
    'build',
    '--progress=rawjson',
    '--frontend=gateway.v0',
    `--opt=source=${suite.frontend}`,
    `--local=context=${dir}`,
    `--local=dockerfile=${dirname(recipe)}`,
    `--opt=filename=${basename(recipe)}`,
    `--output=${output}`,
    ...(options.target ? [`--opt=target=${options.target}`] : []),
    ...(options.platform ? [`--opt=platform=${options.platform}`] : []),
    ...Object.entries(options.args ?? {}).map(([name, value]) => `--opt=build-arg:${name}=${value}`),
    ...contextEntries(options).flatMap(contextFlags),
    ...(await secretFlags(options.secrets)),
    ...(options.flags ?? []),
  ];
}

const solveAt =
  (address: string): Solve =>
  async (project, options, destination) => {
    const build = async (output: string) => buildctl(await buildArguments(project, options, output), {}, address);
    if ('folder' in destination) return build(`type=local,dest=${destination.folder}`);
    const archive = join(await scratchFolder('image'), 'image.tar');
    const built = await build(`type=docker,name=${destination.tag},dest=${archive}`);
    return built.status === 0 ? docker.cli(['load', '--input', archive]) : built;
  };

/** A current standalone BuildKit, driven by `buildctl build --frontend gateway.v0`. */
export const buildkitd = {
  ...engine(buildkitDaemon, solveAt(buildkitdAddress), docker),
  address: buildkitdAddress,
  buildctl,
};

/** Another buildkitd, with the same registry and no cache at all, for the length of this test. */
export async function emptyBuilder(): Promise<Engine> {
  const daemon = secondBuildkitDaemon(await scratchFolder('builder'));
  const lease = await leaseDaemon(daemon);
  onTestFinished(async () => void (await lease.release()));
  return engine(daemon, solveAt(daemon.address), docker);
}
