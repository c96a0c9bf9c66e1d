// extended/boot.test.ts has rpm, system extensions, and guests that fail.
import { expect, test } from 'vitest';
import { onWorker } from './harness/formats.ts';
import { docker, metadata, project } from './harness/index.ts';
import { judgeLifecycle } from './harness/lifecycle.ts';

test("under a real systemd, a deb's unit starts, restarts on an upgrade and stops on removal", async () => {
  await judgeLifecycle(await onWorker('bookworm', 'deb'), {
    add: 'dpkg -i /next/*.deb',
    remove: 'dpkg -r tinsmith-pulse',
  });
});

test('a target that has no systemd says that it skips them', async () => {
  const sample = await project({ 'recipe.yml': `${metadata}tests:\n  - {boot: true, steps: [command: "false"]}` });
  const { log } = await docker.build(sample, await onWorker('portable', 'tar'));
  expect(log).toMatch(/recipe.yml:8: .*"boot" are skipped.*portable\/tar \[skipped-tests\]/);
});
