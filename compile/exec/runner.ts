import type { Exec, State } from '../../llb/index.ts';
import type { Compilation } from '../model/build.ts';
import { folderOf, type ProcessOptions, runProcess } from './program.ts';

const RUNTIME = '/run/tinsmith/runtime';
const JOB = '/run/tinsmith/job';
const NODE = [`${RUNTIME}/lib/ld.so`, '--library-path', `${RUNTIME}/lib`, `${RUNTIME}/bin/node`];

/**
 * Gives a job to frontend/runner. That is Tinsmith's own image, mounted and started through its own loader, so the root
 * needs no shell and no libc.
 */
export function runRunner(
  build: Compilation,
  root: State,
  role: 'test' | 'edit' | 'reproducible',
  job: object,
  options: ProcessOptions,
): Exec {
  // Without the image's variables: NODE_OPTIONS or LD_PRELOAD would upset the runner.
  // On the build platform, whatever the root's is: an engine would start a foreign vertex in its emulator.
  const bare = { output: root.output, platform: build.options.buildPlatform };
  const exec = runProcess(build, bare, [...NODE, `${RUNTIME}/tinsmith.cjs`, role, `${JOB}/job.json`], {
    ...options,
    mounts: {
      ...options.mounts,
      [RUNTIME]: { type: 'bind', from: build.host.runtime() },
      [JOB]: { type: 'bind', from: folderOf({ 'job.json': JSON.stringify(job) }) },
    },
  });
  return { ...exec, root: { ...root, output: exec.root.output } };
}
