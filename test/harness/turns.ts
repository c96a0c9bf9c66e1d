import { join } from 'node:path';
import type { Daemon } from '../../cli/engine/daemon.ts';
import { Lock } from '../../cli/system/lock.ts';

/**
 * Runs a build beside the engine's others, or alone. Only alone does it find all that is cached: BuildKit reruns what
 * follows a vertex that a build still under way has forced to run, or before 0.32 has run at all (moby/buildkit#4674).
 */
export async function takeTurn<T>({ folder }: Daemon, alone: boolean, build: () => Promise<T>): Promise<T> {
  const lock = new Lock(join(folder, 'builds.lock'));
  try {
    await lock.take(alone ? 'exclusive' : 'shared');
    return await build();
  } finally {
    lock.close();
  }
}
