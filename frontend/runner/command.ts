import { type SpawnOptions, spawn } from 'node:child_process';
import { closeSync, existsSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { EMULATOR, SCRATCH_DIR } from '../../compile/model/paths.ts';
import type { Command } from '../../compile/testing/job.ts';
import { trustedEnvironment } from './trust.ts';

export type Outputs = Readonly<Record<'stdout' | 'stderr', Buffer>>;

export interface Ran {
  readonly outputs: Outputs;
  readonly failure: string | undefined;
}

/** Through files, as Node's pipes are sockets, which a program cannot open again as /dev/stdin or /dev/stdout. */
export async function runCommand({ args, env, stdin }: Command, cwd: string): Promise<Ran> {
  const paths = ['stdin', 'stdout', 'stderr'].map((name) => `${SCRATCH_DIR}/${name}`);
  const stdio = paths.map((path, index) => {
    writeFileSync(path, index === 0 ? stdin : '');
    return openSync(path, index === 0 ? 'r' : 'a');
  });
  const failure = await runToEnd(args, {
    cwd,
    stdio,
    env: { HOME: '/root', ...trustedEnvironment(process.env), ...env },
  });
  stdio.forEach(closeSync);
  const outputs = { stdout: readFileSync(`${SCRATCH_DIR}/stdout`), stderr: readFileSync(`${SCRATCH_DIR}/stderr`) };
  return { outputs, failure };
}

/** Runs a program of the image, and says how it failed, if it did. */
export function runToEnd(args: readonly string[], options: SpawnOptions): Promise<string | undefined> {
  const [program = '', ...rest] = existsSync(EMULATOR) ? [EMULATOR, ...args] : args;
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
