import { mkdirSync } from 'node:fs';
import { demand, failureOf, type Job } from '../../compile/testing/job.ts';
import { checkFile, checkText } from './checks.ts';
import { type Outputs, runCommand } from './command.ts';

/** Runs one test in this container. The failure names the action that failed first; the log tells how. */
export async function runJob(job: Job): Promise<string | undefined> {
  mkdirSync(job.dir, { recursive: true });
  let outputs: Outputs = { stdout: Buffer.alloc(0), stderr: Buffer.alloc(0) };
  let first: string | undefined;
  for (const [index, action] of job.actions.entries()) {
    let found: string | undefined;
    if (action.kind === 'run') ({ outputs, failure: found } = await runCommand(action, job.dir));
    else found = 'follow' in action ? checkFile(action) : await checkText(action, outputs);
    if (found === undefined) continue;

    process.stderr.write(`FAILED\n  expected: ${demand(action)}\n  actual:   ${found}\n`);
    first ??= failureOf(index);
    // What follows a command that failed would only fail in its wake.
    if (action.kind === 'run') break;
  }
  return first;
}
