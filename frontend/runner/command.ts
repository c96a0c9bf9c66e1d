import { spawn } from 'node:child_process';
import { closeSync, existsSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { EMULATOR, SCRATCH_DIR } from '../../compile/model/paths.ts';
import type { Command } from '../../compile/testing/job.ts';
import { trustedEnvironment } from './trust.ts';

export type Outputs = Readonly<Record<'stdout' | 'stderr', Buffer>>;

/** Through files, as Node's pipes are sockets, which a program cannot open again as /dev/stdin or /dev/stdout. */
export async function runCommand(
  { args, env, stdin }: Command,
  cwd: string,
): Promise<{ outputs: Outputs; failure: string | undefined }> {
  const [program = '', ...rest] = existsSync(EMULATOR) ? [EMULATOR, ...args] : args;
  const paths = ['stdin', 'stdout', 'stderr'].map((name) => `${SCRATCH_DIR}/${name}`);
  const stdio = paths.map((path, index) => {
    writeFileSync(path, index === 0 ? stdin : '');
    return openSync(path, index === 0 ? 'r' : 'a');
  });
  const failure = await new Promise<string | undefined>((resolve) => {
    spawn(program, rest, { cwd, stdio, env: { HOME: '/root', ...trustedEnvironment(process.env), ...env } })
      .on('error', (error: NodeJS.ErrnoException) =>
        resolve(
          error.code === 'ENOENT'
            ? `${program} or its interpreter is not in the image: add it under dependencies.test or .runtime`
            : error.message,
        ),
      )
      .on('exit', (code, signal) =>
        resolve(code === 0 ? undefined : signal ? `killed by ${signal}` : `exit code ${code}`),
      );
  });
  stdio.forEach(closeSync);
  const outputs = { stdout: readFileSync(`${SCRATCH_DIR}/stdout`), stderr: readFileSync(`${SCRATCH_DIR}/stderr`) };
  for (const output of Object.values(outputs).filter(({ length }) => length > 0)) {
    process.stderr.write(output.at(-1) === 0x0a ? output : `${output}\n`);
  }
  return { outputs, failure };
}
