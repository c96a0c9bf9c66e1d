import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { onWorker } from '../harness/formats.ts';
import { docker, example, filesIn, serveFiles, upstreamTarball } from '../harness/index.ts';
import { withToolchains } from '../harness/toolchains.ts';

const strict = { TINSMITH_STRICT: '1' };
const passes = async (sample, options) =>
  expect(await filesIn((await docker.build(sample, options)).out)).toEqual({
    'report.txt': expect.stringContaining('nothing is left'),
  });

test.each([
  ['hello', 'bookworm'],
  ['daemon', 'portable'],
  ['library', 'bookworm'],
  ['library', 'almalinux9'],
  ['library', 'portable'],
  ['repository', 'bookworm'],
  ['repository', 'almalinux9'],
])('the example %s passes %s/verify', async (name, distro) => {
  await passes(await example(name), await onWorker(distro, 'verify', { args: strict }));
});

// The stand-in for an rpm distro has neither Autotools nor Go.
test.each(['bookworm', 'portable'])('the example gnu-hello passes %s/verify', async (distro) => {
  const hello = await example('gnu-hello');
  const tarball = await readFile(await upstreamTarball('h/hello/hello_2.10.orig.tar.gz'));
  const mirror = await serveFiles({ 'gnu/hello/hello-2.10.tar.gz': tarball });
  const recipe = await readFile(`${hello.dir}/recipe.yml`, 'utf8');
  await hello.write({ 'recipe.yml': recipe.replace('https://ftp.gnu.org', mirror) });
  await passes(hello, await onWorker(distro, 'verify', { args: strict }));
});

test.each(['bookworm', 'portable'])('the example go passes %s/verify', async (distro) => {
  const { args, secrets } = await withToolchains();
  await passes(await example('go'), await onWorker(distro, 'verify', { args: { ...args, ...strict }, secrets }));
});
