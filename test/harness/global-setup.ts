import { chmod, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { frontendImage } from '../../cli/images/frontend.ts';
import { provideImage } from '../../cli/images/provide.ts';
import { buildkitTools, dockerDaemon, otherDockerDaemon } from './daemons.ts';
import { shareWithAll } from './images.ts';
import { startEngines } from './start.ts';

export default async function setUp(project: TestProject): Promise<() => Promise<void>> {
  const leases = await startEngines();
  const builder = await dockerDaemon.builder();
  const frontend = await frontendImage(builder);
  await provideImage(builder, frontend);
  await shareWithAll(frontend.reference);

  const scratch = await mkdtemp(join(tmpdir(), 'tinsmith-test-'));
  // Some tests run the command as another user.
  await chmod(scratch, 0o711);
  project.provide('suite', {
    frontend: frontend.reference,
    scratch,
    dockerEnv: await dockerDaemon.shellEnv(),
    otherDockerEnv: await otherDockerDaemon.shellEnv(),
    buildctl: join(await buildkitTools(), 'buildctl'),
  });
  return async () => {
    await Promise.all(leases.map((lease) => lease.release()));
    await rm(scratch, { recursive: true, force: true });
  };
}
