import { expect, test } from 'vitest';
import bootingRpms from '../harness/booting-rpms.sh';
import { extrasImage } from '../harness/extras.ts';
import { onWorker, workerFor } from '../harness/formats.ts';
import { dockerImage } from '../harness/images.ts';
import { docker, example, expectFailure, metadata, project } from '../harness/index.ts';
import { judgeLifecycle } from '../harness/lifecycle.ts';

test("under a real systemd, an rpm's unit starts, restarts on an upgrade and stops on removal", async () => {
  const dockerfile = `FROM ${await workerFor('almalinux9')}
    RUN apt-get update && apt-get install -y --no-install-recommends kmod
    RUN --mount=target=/in sh /in/booting-rpms.sh`;
  const worker = await dockerImage('booting-rpms', dockerfile, { 'booting-rpms.sh': bootingRpms });
  await judgeLifecycle(
    { target: 'almalinux9/rpm', contexts: { 'tinsmith-almalinux9-worker': `docker-image://${worker}` } },
    { add: 'rpm -U /next/RPMS/*/*.rpm', remove: 'rpm -e tinsmith-pulse' },
  );
});

const unit = (lines: string): string => JSON.stringify(`[Service]\n${lines}\n[Install]\nWantedBy=multi-user.target\n`);

test.each(['bookworm', 'trixie'])(
  'a system extension merges on %s, with its settings, and its service starts',
  async (distro) => {
    const recipe = `${metadata}noarch: true
sources:
  app: {inline: {file: {contents: "#!/bin/sh\\nexec sleep 999\\n", permissions: 0755}}}
  app.conf: {inline: {file: {contents: shipped}}}
  app.service: {inline: {file: {contents: ${unit('ExecStart=/usr/bin/app')}}}}
artifacts: {binaries: {app: }, configFiles: {app.conf: }, systemd: {units: {app.service: }}}
tests:
  - boot: true
    steps:
      - {command: systemd-sysext status, stdout: {contains: [sample-v1.0.0]}}
      - command: timeout 30 sh -c 'until systemctl is-active app; do sleep 1; done'
      - command: sh -c '! dpkg --status sample'
      - {command: sh -c 'printf a >/dev/stderr; printf b >/dev/stderr', stderr: {equals: ab}}
    files: {/etc/app.conf: {equals: shipped}}`;
    const contexts = { 'tinsmith-bookworm-worker': `docker-image://${await extrasImage()}` };
    const { log } = await docker.build(await project({ 'recipe.yml': recipe }), {
      target: `${distro}/sysext`,
      contexts,
    });
    expect(log).toMatch(/\[test\] boot/);
  },
);

test('the example delays and cuts the link between two processes', async () => {
  const { log } = await docker.build(await example('bad-link'), await onWorker('bookworm', 'deb'));
  expect(log).toMatch(/\[test\] boot: answers over a link, bears a delay, gives up on a cut link/);
});

async function failing(service: string, command: string, seconds = '180') {
  const recipe = `${metadata}sources: {app.service: {inline: {file: {contents: ${unit(service)}}}}}
artifacts: {systemd: {units: {app.service: {enable: true}}}}
tests:
  - name: runs
    boot: true
    steps:
      - command: ${command}`;
  const options = await onWorker('bookworm', 'deb', { args: { TINSMITH_BOOT_TIMEOUT: seconds } });
  return docker.tryBuild(await project({ 'recipe.yml': recipe }), options);
}

test('a failure gates the package, and shows the journal', async () => {
  const built = await failing('Type=oneshot\nExecStart=sh -c "echo no licence key; exit 3"', 'systemctl is-active app');
  await expectFailure(built, 'the test "runs" failed: systemctl is-active app should succeed', 'is-active app');
  expect(built.log).toMatch(
    /no licence key\n[\s\S]*Units that failed:\napp.service.*\n+FAILED\n.*\n +actual: +exit code 3/,
  );
});

test('a guest that panics fails at once', async () => {
  const built = await failing('ExecStart=true', `sh -c 'echo c >/proc/sysrq-trigger'`);
  await expectFailure(built, 'should succeed, but the machine stopped', 'sysrq-trigger');
  expect(built.log).toContain('Kernel panic');
});

// These two mostly wait.
test.concurrent('a guest that hangs fails after the stated time', async () => {
  const built = await failing('Type=oneshot\nExecStart=sleep 9999', 'id', '70');
  await expectFailure(built, 'did not boot within 70 seconds', 'boot: true');
  expect(built.log).toMatch(/^Still starting: app.service$/m);
});

test.concurrent('a step that hangs shows what it printed', async () => {
  const built = await failing('ExecStart=true', `sh -c 'echo $((6 * 7)) so far; sleep 9999'`, '70');
  await expectFailure(built, 'but it did not end within 70 seconds', 'sleep 9999');
  expect(built.log).toContain('42 so far');
});
