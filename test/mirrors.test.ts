import { expect, test } from 'vitest';
import { docker, serve } from './harness/index.ts';

test('apt in the base image outlasts a mirror that fails more often than apt allows by itself', async () => {
  let requests = 0;
  const mirror = await serve((_, response) => response.writeHead(++requests > 4 ? 200 : 503).end('text'));
  const script = `/usr/lib/apt/apt-helper -o Acquire::Retries::Delay=false download-file ${mirror}/file /tmp/file >&2; cat /tmp/file`;
  const { stdout, stderr } = await docker.run('debian:bookworm', ['sh', '-ec', script], { flags: ['--network=host'] });
  expect({ stdout, requests }, stderr).toEqual({ stdout: 'text', requests: 5 });
});
