/** Reads what a program prints. Only a named pipe does for that: `>/dev/stderr` empties a file, and cannot open Node's sockets. */
import { constants, openSync, readSync } from 'node:fs';
import { Socket } from 'node:net';

const LINES = 200;
/** The size to which Linux lets a program enlarge a pipe. */
const PIPE_BYTES = 1 << 20;

/** Returns what gives its last lines so far. */
export function followPipe(path: string): () => string[] {
  let kept = Buffer.alloc(0);
  const catchUp = readPipe(path, (chunk) => {
    kept = Buffer.concat([kept, chunk]).subarray(-LINES * 1024);
  });
  return () => {
    catchUp();
    return `${kept}`.split('\n').filter(Boolean).slice(-LINES);
  };
}

/** Returns what gives all that was written so far. Whatever comes later is read and dropped, so that its writer lives on. */
export function collectPipe(path: string): () => Buffer {
  let chunks: Buffer[] | undefined = [];
  const catchUp = readPipe(path, (chunk) => chunks?.push(chunk));
  return () => {
    catchUp();
    const all = Buffer.concat(chunks ?? []);
    chunks = undefined;
    return all;
  };
}

/** Passes on each chunk as it comes. Returns what passes on the rest at once. */
function readPipe(path: string, take: (chunk: Buffer) => void): () => void {
  // For writing too, so that it never ends.
  const fd = openSync(path, constants.O_RDWR | constants.O_NONBLOCK);
  new Socket({ fd, writable: false }).on('data', take).unref();
  return () => take(unread(fd));
}

/** A pipe holds no more than one read takes. */
function unread(fd: number): Buffer {
  const buffer = Buffer.alloc(PIPE_BYTES);
  try {
    return buffer.subarray(0, readSync(fd, buffer));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EAGAIN') return Buffer.alloc(0);
    throw error;
  }
}
