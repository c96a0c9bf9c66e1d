/** The `System` of the container in which the runner is. `tinsmith inspect` uses it on the user's machine too. */
import { spawn } from 'node:child_process';
import { closeSync, existsSync, openSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { joined } from '../files/file-system.ts';
import { bytesOf, type Path, textOf } from '../files/text.ts';
import { EMULATOR } from '../paths.ts';
import type { Ran, RunOptions, System } from '../system.ts';
import { disk } from './disk.ts';
import { programsOn } from './programs.ts';

const NOT_STARTED = 127;

export function containerSystem(scratch: Path, log = writeLog): System {
  const { env, find } = programsOn(process.env);
  return {
    files: disk,
    scratch,
    cores: availableParallelism(),
    env,
    has: (program) => find(program) !== undefined,
    find,
    run: ([program = '', ...args], options = {}) =>
      run([find(program) ?? program, ...args], { ...options, env: { ...env, LC_ALL: 'C', ...options.env } }),
    log,
  };
}

function writeLog(line: string): void {
  writeFileSync(2, bytesOf(`${line}\n`));
}

/** The programs of a foreign root run in the engine's emulator, if the kernel has none. */
export function emulated(command: readonly string[]): readonly string[] {
  return existsSync(EMULATOR) ? [EMULATOR, ...command] : command;
}

async function run(command: readonly string[], { folder, env, input, output }: RunOptions): Promise<Ran> {
  const [program = '', ...args] = emulated(command);
  const file = typeof output === 'object' ? openSync(bytesOf(output.file), 'w') : undefined;
  const shown = output === 'log' ? 'inherit' : 'pipe';
  const child = spawn(program, args, { cwd: folder, env, stdio: [input ? 'pipe' : 'ignore', file ?? shown, shown] });
  if (file !== undefined) closeSync(file);
  let reason = '';
  const ended = new Promise<number>((resolve) => {
    child.on('close', (status) => resolve(status ?? 1));
    child.on('error', (error) => {
      reason = `${command[0]} cannot be started: ${error.message}`;
      resolve(NOT_STARTED);
    });
  });
  const [status, printed, errors] = await Promise.all([
    ended,
    child.stdout ? buffer(child.stdout) : Buffer.alloc(0),
    child.stderr ? buffer(child.stderr) : Buffer.alloc(0),
    input && child.stdin && pipeline(joined(input), child.stdin).catch(unlessClosed),
  ]);
  return { status, output: printed, errors: reason || textOf(errors) };
}

/** A program that stops reading says why through its status. */
function unlessClosed(error: NodeJS.ErrnoException): void {
  if (!['EPIPE', 'ECONNRESET', 'ERR_STREAM_PREMATURE_CLOSE', 'ERR_STREAM_DESTROYED'].includes(error.code ?? ''))
    throw error;
}
