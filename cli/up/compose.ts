import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { machineSuite } from '../debian/mirror.ts';
import type { Builder } from '../engine/builder.ts';
import { debianCompose } from '../engine/docker.ts';
import { Failure } from '../failure.ts';
import { type Argv, cleanUp, runInForeground, tryRun } from '../system/run.ts';
import { withFolder } from '../system/temporary.ts';

const STOP_ON_FAILURE = '--abort-on-container-failure';
const SECONDS_TO_STOP = '5';

/** The user's, if it is recent enough, else Debian's. */
export async function findCompose({ docker, env }: Builder): Promise<Argv> {
  const { stdout } = await tryRun([docker, 'compose', 'up', '--help'], { env });
  if (stdout.includes(STOP_ON_FAILURE)) return [docker, 'compose'];
  if (await machineSuite()) return [await debianCompose()];
  throw new Failure(
    'this needs Docker Compose 2.27 or later: install it, as https://docs.docker.com/compose/install/ says',
  );
}

/** Runs a Compose file until a service fails, and removes all that it made. `onFailure` still finds the containers. */
export function runTogether(
  compose: Argv,
  builder: Builder,
  text: string,
  onFailure: () => Promise<void>,
): Promise<number> {
  const env = { ...builder.env, COMPOSE_MENU: 'false', COMPOSE_PROJECT_NAME: undefined };
  return withFolder('up', async (folder) => {
    const file = join(folder, 'compose.yaml');
    await writeFile(file, text);
    const command = (...args: string[]): Argv => [...compose, '--file', file, ...args, '--timeout', SECONDS_TO_STOP];
    try {
      const status = await runInForeground(command('up', STOP_ON_FAILURE), env);
      if (status !== 0) await onFailure();
      return status;
    } finally {
      await cleanUp(command('down', '--volumes'), env);
    }
  });
}
