import { demand, type Job } from '../../compile/testing/job.ts';
import { checkFile, checkText } from './checks.ts';
import type { Outputs } from './command.ts';
import { type Place, PlaceLost } from './place.ts';

export interface Failed {
  readonly index: number;
  /** As the log has it. */
  readonly finding: string;
}

/** Does the actions of one test, and gives the first that failed. */
export async function runActions({ dir, actions }: Job, place: Place): Promise<Failed | undefined> {
  await place.makeFolder(dir);
  let outputs: Outputs = { stdout: Buffer.alloc(0), stderr: Buffer.alloc(0) };
  let first: Failed | undefined;
  for (const [index, action] of actions.entries()) {
    let found: string | undefined;
    try {
      if (action.kind === 'run') {
        ({ outputs, failure: found } = await place.run(action, dir));
        show(outputs);
      } else found = await ('follow' in action ? checkFile(action, place) : checkText(action, outputs, place));
    } catch (error) {
      if (!(error instanceof PlaceLost)) throw error;
      found = error.message;
    }
    if (found === undefined) continue;

    const finding = `FAILED\n  expected: ${demand(action)}\n  actual:   ${found}\n`;
    process.stderr.write(finding);
    first ??= { index, finding };
    // What follows a command that failed would only fail in its wake.
    if (action.kind === 'run') break;
  }
  return first;
}

function show(outputs: Outputs): void {
  for (const output of Object.values(outputs).filter(({ length }) => length > 0))
    process.stderr.write(output.at(-1) === 0x0a ? output : `${output}\n`);
}
