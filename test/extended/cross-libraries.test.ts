// `cross` for an architecture whose libraries Debian does not keep in step with the worker's.
import { readdir } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { workerImage } from '../harness/formats.ts';
import { buildkitd, docker, metadata, project } from '../harness/index.ts';
import { relock } from '../harness/locks.ts';

/** A program that needs zlib, which the worker has too. */
const withZlib = () =>
  project({
    'recipe.yml': `${metadata}
dependencies: {build: [zlib1g-dev]}
build:
  cross: true
  steps:
    - write: {path: main.c, contents: 'int puts(const char *); char *zlibVersion(void); int main(void) { puts(zlibVersion()); }'}
    - command: $CC $CFLAGS -o sample main.c -lz
artifacts:
  binaries: {sample: }
`,
  });

test('C is cross-compiled for an architecture whose updates have ended', { timeout: 20 * 60_000 }, async () => {
  const [files, options] = [await withZlib(), { target: 'bookworm/deb', platform: 'linux/s390x' }];
  const { out } = await buildkitd.build(files, options);
  const script = `dpkg-deb -f /in/sample_*_s390x.deb Depends; dpkg-deb -x /in/sample_*_s390x.deb /x; od -An -tu1 -j19 -N1 /x/usr/bin/sample`;
  const { stdout, stderr } = await docker.run(await workerImage(), ['sh', '-c', script], { mounts: { '/in': out } });
  expect(stdout, stderr).toMatch(/^libc6 \(>= [\d.]+\), zlib1g \(>= [\d:.]+\)\n +22\n$/);

  await relock(files, options, buildkitd);
  const locked = await buildkitd.build(files, { ...options, args: { TINSMITH_LOCK: 'require' } });
  expect(await readdir(locked.out)).toEqual(await readdir(out));
});

test('an architecture that the release never had is refused at "cross"', async () => {
  await expect(
    buildkitd.build(await withZlib(), { target: 'bookworm/deb', platform: 'linux/riscv64' }),
  ).rejects.toThrow(/Debian bookworm has no cross toolchain and libraries for riscv64/);
});
