import type { DebianDocker } from '../../cli/engine/docker.ts';
import { type Argv, run } from '../../cli/system/run.ts';
import { buildctlAt, buildkitdAddress, dockerDaemon, otherDockerDaemon } from './daemons.ts';

/** How much build cache stays, in megabytes. What was used most is the last to go, which keeps the workers. */
const KEPT = { first: 10_000, others: 3_000 };

/** Removes the images that tests built, and most build cache. The engines must be up, and no test running. */
export async function trimEngines(): Promise<void> {
  await trimDocker(dockerDaemon, KEPT.first);
  await trimDocker(otherDockerDaemon, KEPT.others);
  await trimBuildkitd(await buildctlAt(buildkitdAddress), KEPT.others);
}

/** Removes all of a buildkitd's cache but so many megabytes. */
export async function trimBuildkitd(buildctl: Argv, megabytes: number): Promise<void> {
  // The records of earlier builds hold on to their layers.
  await run([...buildctl, 'prune-histories']);
  await run([...buildctl, 'prune', '--all', `--keep-storage=${megabytes}`]);
}

async function trimDocker(daemon: DebianDocker, megabytes: number): Promise<void> {
  const { docker, buildx, env } = await daemon.builder();
  const built = await run([docker, 'image', 'ls', '--format={{.Repository}}:{{.Tag}}', 'localhost/built'], { env });
  const tags = built.split('\n').filter(Boolean);
  if (tags.length > 0) await run([docker, 'image', 'rm', '--force', ...tags], { env });
  await run([docker, 'image', 'prune', '--force'], { env });
  await run([...buildx, 'history', 'rm', '--all'], { env });
  // A limit of size does not count the records that share a layer with an image, and those are most of the bytes.
  await run([...buildx, 'prune', '--all', '--force', '--filter=until=10m'], { env });
  await run([...buildx, 'prune', '--all', '--force', `--reserved-space=${megabytes}mb`], { env });
}
