import type { State } from '../../llb/index.ts';
import { readOnly } from '../exec/mounts.ts';
import { resultOf } from '../exec/process.ts';
import { runJob } from '../exec/runner.ts';
import type { Build } from '../model/build.ts';
import { PACKAGES_DIR } from '../model/paths.ts';
import { toolbox } from '../workers/worker.ts';

/** The file `HOLDINGS` of the result says what these finished packages hold. */
export async function readHoldings(build: Build, files: State): Promise<State> {
  const { state } = await toolbox(build);
  return resultOf((options) => runJob(build, state, 'holdings', { packages: PACKAGES_DIR }, options), {
    name: '[internal] list what the packages hold',
    mounts: { [PACKAGES_DIR]: readOnly(files) },
  });
}
