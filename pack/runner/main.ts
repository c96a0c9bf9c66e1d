/** The runner: what Tinsmith's image does inside a container of the build. */
import { writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { readJson, readText } from '../files/file-system.ts';
import { FAILURE_FILE, MEMO_DIR, SCRATCH_DIR } from '../paths.ts';
import { Failure } from '../system.ts';
import { containerSystem } from './container.ts';
import { JOBS, type JobName, type Perform } from './jobs.ts';
import { withMemo } from './memo.ts';

const system = containerSystem(SCRATCH_DIR);

/** `NAME JOB_FILE` does a job. `failure` prints the name that a failed process left, for the frontend. */
async function main([name = '', path = '']: readonly string[]): Promise<void> {
  if (name === 'failure') return writeFileSync(1, readText(system.files, FAILURE_FILE));
  if (!Object.hasOwn(JOBS, name)) throw new Error(`there is no job "${name}"`);
  process.umask(0o022);
  const perform: Perform<never> = await JOBS[name as JobName]();
  // V8 would let garbage grow to three times what is in use. It rejects bytecode under a new flag, so the job is loaded first.
  setFlagsFromString('--heap-growing-percent=25');
  await withMemo(system.files, MEMO_DIR, (memo) => perform(readJson(system.files, path), { ...system, memo }));
}

// A service that a test has started may keep the event loop busy.
main(process.argv.slice(2)).then(
  () => process.exit(0),
  (error: Error) => {
    if (error.message) system.log(`error: ${error.message}`);
    if (error instanceof Failure) system.files.write(FAILURE_FILE, error.failure);
    process.exit(1);
  },
);
