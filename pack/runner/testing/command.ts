import { type SpawnOptions, spawn } from 'node:child_process';
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { PIPES_DIR, SCRATCH_DIR } from '../../paths.ts';
import type { System } from '../../system.ts';
import type { Command } from '../../testing/job.ts';
import { pipeNames } from '../../testing/output-pipes.ts';
import type { Finished } from '../../testing/place.ts';
import { trustVariables } from '../../testing/trust.ts';
import { emulated } from '../container.ts';
import { collectPipe } from './pipes.ts';

/** `number` counts the test's commands from 0. Its input is a file, as a program cannot open Node's sockets as /dev/stdin. */
export async function runCommand(
  system: System,
  { args, env, stdin }: Command,
  cwd: string,
  number: number,
): Promise<Finished> {
  const input = `${SCRATCH_DIR}/${number}.stdin`;
  writeFileSync(input, stdin);
  const [out, err] = pipeNames(number);
  const [stdout, stderr] = [collectPipe(`${PIPES_DIR}/${out}`), collectPipe(`${PIPES_DIR}/${err}`)];
  const stdio = [openSync(input, 'r'), ...[out, err].map((name) => openSync(`${PIPES_DIR}/${name}`, 'w'))];
  const failure = await runToEnd(args, {
    cwd,
    stdio,
    env: { HOME: '/root', ...process.env, ...trustVariables(system.files), ...env },
  });
  stdio.forEach(closeSync);
  return { outputs: { stdout: stdout(), stderr: stderr() }, failure };
}

/** Runs a program of the image, and says how it failed, if it did. */
export function runToEnd(args: readonly string[], options: SpawnOptions): Promise<string | undefined> {
  const [program = '', ...rest] = emulated(args);
  return new Promise((resolve) => {
    spawn(program, rest, options)
      .on('error', (error: NodeJS.ErrnoException) =>
        resolve(
          error.code === 'ENOENT'
            ? `${program} or its interpreter is not in the image: mend its name, or add it under dependencies.test or .runtime, or to a variant's packages`
            : error.message,
        ),
      )
      .on('exit', (code, signal) =>
        resolve(code === 0 ? undefined : signal ? `killed by ${signal}` : `exit code ${code}`),
      );
  });
}
