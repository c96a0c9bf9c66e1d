/** Runs a task of a format: see compile/formats/kit/task.ts. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, createWriteStream, mkdirSync, openSync, readSync, renameSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { taskNamed } from '../../compile/formats/index.ts';
import { bytes, type Chunks, type Filter, type TaskJob, type Workshop } from '../../compile/formats/kit/task.ts';
import { filesBelow, readIfFile } from './inventory/walk.ts';

const CHUNK = 1 << 20;

export function runTask({ task, job }: TaskJob): Promise<string | undefined> {
  const inBytes = JSON.parse(Buffer.from(JSON.stringify(job)).toString('latin1'));
  return taskNamed(task).run(inBytes as never, workshop);
}

const workshop: Workshop = {
  text: (path) => readIfFile(bytes(path))?.toString('latin1') ?? '',
  chunks,
  size: (path) => statSync(bytes(path)).size,
  files: (folder) => filesBelow(folder).map(({ real }) => real.toString('latin1', folder.length + 1)),
  write,
  move(from, to) {
    mkdirSync(bytes(dirname(to)), { recursive: true });
    renameSync(bytes(from), bytes(to));
  },
  run: ([program = '', ...args]) =>
    execFileSync(program, args, { encoding: 'latin1', maxBuffer: 1 << 29, stdio: ['ignore', 'pipe', 'inherit'] }),
};

function* chunks(path: string, start = 0, length = workshop.size(path) - start): Chunks {
  const descriptor = openSync(bytes(path), 'r');
  try {
    for (let done = 0; done < length; ) {
      const chunk = Buffer.allocUnsafe(Math.min(CHUNK, length - done));
      const count = readSync(descriptor, chunk, 0, chunk.length, start + done);
      if (count === 0) return;
      done += count;
      yield chunk.subarray(0, count);
    }
  } finally {
    closeSync(descriptor);
  }
}

async function write(path: string, data: string | Chunks, filter?: Filter): Promise<void> {
  mkdirSync(bytes(dirname(path)), { recursive: true });
  const source = joined(typeof data === 'string' ? [bytes(data)] : data);
  const file = createWriteStream(bytes(path));
  if (!filter) return pipeline(source, file);
  if ('gzip' in filter) return pipeline(source, createGzip({ level: filter.gzip, chunkSize: CHUNK }), file);
  const [program = '', ...args] = filter.command;
  const child = spawn(program, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  const [[status]] = await Promise.all([
    once(child, 'close'),
    pipeline(source, child.stdin),
    pipeline(child.stdout, file),
  ]);
  if (status !== 0) throw new Error(`${program} failed with status ${status}`);
}

/** A stream pays for each piece, and an archive has three for each file. */
function* joined(pieces: Chunks): Chunks {
  let [held, length] = [[] as Buffer[], 0];
  for (const piece of pieces) {
    held.push(piece);
    length += piece.length;
    if (length < CHUNK) continue;
    yield Buffer.concat(held);
    [held, length] = [[], 0];
  }
  yield Buffer.concat(held);
}
