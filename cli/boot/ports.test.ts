import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, test } from 'vitest';
import { parsePort } from '../../spec/index.ts';
import { checkFree } from './ports.ts';

test('a port is refused while another process listens on it', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  const ports = [parsePort(`${port}:80`)];
  await expect(checkFree(ports)).rejects.toThrow(`the port ${port} of 127.0.0.1 is in use`);
  await once(server.close(), 'close');
  await expect(checkFree(ports)).resolves.toBeUndefined();
});
