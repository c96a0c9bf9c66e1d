import { machineSuite } from '../debian/mirror.ts';
import { Failure } from '../failure.ts';
import { say } from '../progress.ts';
import { isRoot } from '../system/run.ts';
import { type Builder, usersBuilder } from './builder.ts';
import { isRunning, leaseDaemon } from './daemon.ts';
import { type DebianDocker, debianBuildx, debianDocker } from './docker.ts';

export const howToReachEmbedded = 'To reach it with docker:\n  tinsmith engine start && eval "$(tinsmith engine env)"';

const installDocker =
  'Install Docker with its buildx plugin (https://docs.docker.com/get-docker/), and make sure that "docker buildx inspect" works for your user.';

export function embeddedEngine(): DebianDocker {
  return debianDocker({
    name: 'the embedded engine',
    folder: 'engines/embedded',
    suite: 'forky',
    store: 'containerd',
    emulates: true,
  });
}

export async function checkEmbeddedCanRun(): Promise<void> {
  if (!(await machineSuite())) throw new Failure(`the embedded engine runs only on Debian.\n${installDocker}`);
  if (!isRoot()) throw new Failure(`the embedded engine needs root.\n${installDocker} Or run this command as root.`);
}

/** Does some work on the user's builder if it answers, else on the embedded engine, which runs for that long. */
export async function withBuilder<T>(
  name: string | undefined,
  work: (builder: Builder, embedded: boolean) => Promise<T>,
): Promise<T> {
  const engine = embeddedEngine();
  const chosen = name ?? process.env.BUILDX_BUILDER;
  // After `engine env` the user's engine is the embedded one, which still needs its lease.
  if (chosen || process.env.DOCKER_HOST !== engine.host) {
    const found = await usersBuilder(chosen, (await machineSuite()) && !chosen ? debianBuildx : undefined);
    if (!('problem' in found)) return work(found, false);
    if (chosen) throw new Failure(`the builder "${chosen}" does not answer: ${found.problem}\nSee "docker buildx ls".`);
    if (!(await isRunning(engine))) say(`no engine of yours answers (${found.problem})`);
  }
  await checkEmbeddedCanRun();
  const lease = await leaseDaemon(engine);
  try {
    return await work(await engine.builder(), true);
  } finally {
    await lease.release();
  }
}
