import { createServer } from 'node:net';
import type { Port } from '../../spec/index.ts';
import { Failure } from '../failure.ts';

export const LOOPBACK = '127.0.0.1';

/** Before the build, which takes minutes. */
export async function checkFree(ports: readonly Port[]): Promise<void> {
  for (const { address = LOOPBACK, container, host = container, protocol } of ports)
    if (protocol === 'tcp' && (await isTaken(address, host)))
      throw new Failure(`the port ${host} of ${address} is in use: pass another before the ":" of --publish`);
}

/** The engine may be allowed what this process is not, so no other error counts. */
function isTaken(host: string, port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const server = createServer()
      .on('error', ({ code }: NodeJS.ErrnoException) => resolve(code === 'EADDRINUSE'))
      .listen({ host, port }, () => server.close(() => resolve(false)));
  });
}
