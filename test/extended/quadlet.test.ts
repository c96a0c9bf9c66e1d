// deploy.test.ts has Podman's generator, which passes a health check on without reading it.
import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { docker, metadata, project } from '../harness/index.ts';

const TEXT = `$HOME $$ 100% %h "a"  'b' \\n\n#: é`;

const START = `mkdir -p /image/bin /etc/containers/systemd
cp /usr/bin/busybox /image/bin
ln -s busybox /image/bin/true
tar -C /image -c . | podman import --quiet - "$(sed -n 's/^Image=//p' /units/sample-db.container)"
cp /units/* /etc/containers/systemd
systemctl daemon-reload
systemctl start sample-web
podman healthcheck run systemd-sample-db
podman exec systemd-sample-web busybox nslookup -type=a db.dns.podman
podman exec systemd-sample-db busybox sh -c 'echo "$TEXT"' | base64 -w 0`;

test('Podman runs the quadlets under systemd, in order, and finds them ready in an image without a shell', async () => {
  const service = { distro: 'trixie', command: 'busybox sleep 999' };
  const services = {
    db: { ...service, env: { TEXT }, ready: ['busybox', 'test', TEXT, '=', TEXT], volumes: ['/data'] },
    web: { ...service, ready: 'true', after: 'db', ports: ['8080:80'] },
  };
  const { out: units } = await docker.build(await project({ 'recipe.yml': metadata + stringify({ services }) }), {
    target: 'deploy/quadlet',
  });
  const judge = {
    dependencies: { test: ['podman', 'busybox-static', 'nftables', 'aardvark-dns'] },
    tests: [
      {
        boot: true,
        env: { SO_THAT_NO_CACHE_HAS_IT: randomUUID() },
        mounts: [
          { dest: '/units', spec: { context: { name: 'units' } } },
          { dest: '/judge', spec: { context: {} } },
        ],
        steps: [{ command: 'sh -ex /judge/start.sh' }],
      },
    ],
  };
  const { log } = await docker.build(await project({ 'recipe.yml': metadata + stringify(judge), 'start.sh': START }), {
    target: 'trixie/deb',
    contexts: { units },
    args: { TINSMITH_BOOT_TIMEOUT: '400' },
  });
  expect(log).toContain(Buffer.from(`${TEXT}\n`).toString('base64'));
});
