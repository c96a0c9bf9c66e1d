import { mkdirSync, readFileSync } from 'node:fs';
import { exitCodeFor } from '../../compile/exec/failures.ts';
import { demand, type Job } from '../../compile/testing/job.ts';
import { checkFile, checkText } from './checks.ts';
import { type Outputs, runCommand } from './command.ts';

/** Runs one test in this container. The exit code tells the frontend which action failed first; the log tells how. */
export async function runJob(path: string): Promise<number> {
  const job = JSON.parse(readFileSync(path, 'utf8')) as Job;
  mkdirSync(job.dir, { recursive: true });
  let outputs: Outputs = { stdout: Buffer.alloc(0), stderr: Buffer.alloc(0) };
  let code = 0;
  for (const [index, action] of job.actions.entries()) {
    let found: string | undefined;
    if (action.kind === 'run') ({ outputs, failure: found } = await runCommand(action, job.dir));
    else found = 'follow' in action ? checkFile(action) : await checkText(action, outputs);
    if (found === undefined) continue;

    process.stderr.write(`FAILED\n  expected: ${demand(action)}\n  actual:   ${found}\n`);
    code ||= exitCodeFor(index);
    // What follows a command that failed would only fail in its wake.
    if (action.kind === 'run') break;
  }
  return code;
}
