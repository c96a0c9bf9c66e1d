import { mkdtemp, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Argv, run } from '../cli/system/run.ts';
import { trimBuildkitd } from '../test/harness/trim.ts';

/** The buildkitd on which the contenders take turns. */
export interface Builder {
  readonly buildctl: Argv;
  readonly scratch: string;
}

export async function empty({ buildctl }: Builder): Promise<void> {
  await trimBuildkitd(buildctl, 0);
  await run(['sync']);
}

/** Unpacks a base image beforehand, or whoever goes first would pay for it. A frontend's own image is not spared. */
export async function pull({ buildctl, scratch }: Builder, image: string): Promise<void> {
  const folder = await mkdtemp(join(scratch, 'pull-'));
  await writeFile(join(folder, 'Dockerfile'), `FROM ${image}\nRUN true\n`);
  const locals = [`--local=context=${folder}`, `--local=dockerfile=${folder}`];
  await run([...buildctl, 'build', '--frontend=dockerfile.v0', ...locals]);
}
