import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { machineSuite } from '../debian/mirror.ts';
import type { Builder } from '../engine/builder.ts';
import { debianCompose } from '../engine/docker.ts';
import { Failure } from '../failure.ts';
import { say } from '../progress.ts';
import { type Argv, cleanUp, runInForeground, tryRun } from '../system/run.ts';
import { withFolder } from '../system/temporary.ts';
import { together } from '../system/together.ts';

const STOP_ON_FAILURE = '--abort-on-container-failure';
const SECONDS_TO_STOP = '5';
const WATCH_MS = 2000;

/** The user's, if it is recent enough, else Debian's. */
export async function findCompose({ docker, env }: Builder): Promise<Argv> {
  const { stdout } = await tryRun([docker, 'compose', 'up', '--help'], { env });
  if (stdout.includes(STOP_ON_FAILURE)) return [docker, 'compose'];
  if (await machineSuite()) return [await debianCompose()];
  throw new Failure(
    'this needs Docker Compose 2.27 or later: install it, as https://docs.docker.com/compose/install/ says',
  );
}

/** Gives a message for each service that has failed without ending, which Compose would let be. */
type Diagnosis = () => Promise<readonly string[]>;

/** Runs a Compose file until a service fails, and removes all that it made. */
export function runTogether(compose: Argv, builder: Builder, text: string, diagnose: Diagnosis): Promise<number> {
  const env = { ...builder.env, COMPOSE_MENU: 'false', COMPOSE_PROJECT_NAME: undefined };
  return withFolder('up', async (folder) => {
    const file = join(folder, 'compose.yaml');
    await writeFile(file, text);
    const command = (...args: string[]): Argv => [...compose, '--file', file, ...args, '--timeout', SECONDS_TO_STOP];
    try {
      const stopper = new AbortController();
      const running = runInForeground(command('up', STOP_ON_FAILURE), env, { stop: stopper.signal });
      const [status, troubles] = await together([running, watch(running, diagnose, stopper)]);
      for (const trouble of troubles) say(trouble);
      return stopper.signal.aborted ? 1 : status;
    } finally {
      await cleanUp(command('down', '--volumes'), env);
    }
  });
}

/** Stops Compose at the first troubles, and gives those, or the ones that it has ended with. */
async function watch(
  running: Promise<number>,
  diagnose: Diagnosis,
  stopper: AbortController,
): Promise<readonly string[]> {
  const ended = Promise.allSettled([running]);
  while (!(await Promise.race([ended, sleep(WATCH_MS, false, { ref: false })]))) {
    const troubles = await diagnose();
    if (troubles.length === 0) continue;
    stopper.abort();
    return troubles;
  }
  return diagnose();
}
