/** The extended suite has the other examples, and what `verify` refuses. */
import { expect, test } from 'vitest';
import { onWorker } from './harness/formats.ts';
import { docker, example, filesIn } from './harness/index.ts';

test.each([
  ['bookworm', 'deb', 'apt', 'lintian'],
  ['almalinux9', 'rpm', 'dnf', 'rpmlint'],
])('the daemon passes %s/verify without a warning, also as an upgrade', async (distro, format, manager, linter) => {
  const { out: previous } = await docker.build(await example('daemon'), await onWorker(distro, format));
  const args = { TINSMITH_STRICT: '1', VERSION: '1.0.1' };
  const { out } = await docker.build(
    await example('daemon'),
    await onWorker(distro, 'verify', { args, contexts: { previous } }),
  );
  expect((await filesIn(out))['report.txt'].split('\n').slice(1, 5)).toEqual([
    expect.stringMatching(/^ {2}tinsmith-pulse 1.0.1-/),
    expect.stringMatching(new RegExp(`^${manager} installed, reinstalled.* tinsmith-pulse: nothing is left$`)),
    expect.stringMatching(new RegExp(`^${manager} upgraded from 1.0.0-.*: the same as a fresh installation$`)),
    expect.stringMatching(new RegExp(`^${linter}: no errors`)),
  ]);
});
