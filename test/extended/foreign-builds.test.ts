import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { arm64Base, buildkitd, docker, metadata, project, scratchFolder } from '../harness/index.ts';

const platform = 'linux/amd64,linux/arm64';

const files = {
  'recipe.yml': `${metadata}
platforms: [linux/amd64, linux/arm64]
sources:
  src: {context: {}, includes: [main.c]}
dependencies:
  build: {zlib1g-dev: , pkgconf: }
build:
  cross: true
  steps:
    - command: |
        $CC $CFLAGS -DSEEN="\\"on $(uname -m) as $DEB_BUILD_ARCH for $DEB_HOST_MULTIARCH $GOARCH\\"" -o sample src/main.c \\
          $($PKG_CONFIG --libs zlib)
artifacts:
  binaries: {sample: }
image: {entrypoint: sample}
tests:
  - name: runs
    steps: [{command: sample, stdout: {contains: [cbf43926]}}]
`,
  'main.c': `#include <stdio.h>
#include <sys/utsname.h>
#include <zlib.h>
int main(void) {
  struct utsname here;
  uname(&here);
  printf("%s %lx, built %s\\n", here.machine, crc32(0, (const Bytef *)"123456789", 9), SEEN);
}
`,
};

let base: string;
let contexts: Record<string, string>;
beforeAll(async () => {
  base = await arm64Base();
  contexts = { 'debian:bookworm::linux/arm64': `docker-image://${base}` };
});

test('one cross build gives a folder of packages for each platform, which install and run there', async () => {
  const { out } = await buildkitd.build(await project(files), { target: 'bookworm/deb', platform, contexts });
  expect(await readdir(out)).toEqual(['linux_amd64', 'linux_arm64']);

  for (const [architecture, machine, image] of [
    ['amd64', 'x86_64', 'debian:bookworm'],
    ['arm64', 'aarch64', base],
  ] as const) {
    const folder = join(out, `linux_${architecture}`);
    const [symbols, deb] = ['sample-dbgsym', 'sample'].map((name) => `${name}_1.0.0-debian12u1_${architecture}.deb`);
    expect((await readdir(folder)).filter((name) => name.endsWith('.deb'))).toEqual([symbols, deb]);
    const script = `dpkg -i /in/${deb} >&2 && dpkg-query -Wf '\${Architecture}: \${Depends}\\n' sample && sample`;
    const { stdout, stderr } = await docker.run(image, ['sh', '-c', script], { mounts: { '/in': folder } });
    expect(stdout.split('\n'), stderr).toEqual([
      expect.stringMatching(new RegExp(`^${architecture}: libc6 \\(>= [\\d.]+\\), zlib1g \\(>= [\\d:.]+\\)$`)),
      `${machine} cbf43926, built on x86_64 as amd64 for ${machine}-linux-gnu ${architecture}`,
      '',
    ]);
  }
});

test('the images of two platforms are one index', async () => {
  const layout = await scratchFolder('layout');
  const flags = [`--output=type=oci,tar=false,compression=uncompressed,dest=${layout}`];
  await buildkitd.build(await project(files), { target: 'bookworm/testing/container', platform, contexts, flags });

  const json = async (path: string) => JSON.parse(await readFile(join(layout, path), 'utf8'));
  const blob = ({ digest }) => json(`blobs/${digest.replace(':', '/')}`);
  const { manifests } = await blob((await json('index.json')).manifests[0]);
  const expected = ['amd64', 'arm64'].map((architecture) => ({ os: 'linux', architecture }));
  expect(manifests.map((manifest) => manifest.platform)).toEqual(expected);
  const configs = await Promise.all(manifests.map(async (manifest) => blob((await blob(manifest)).config)));
  expect(configs).toMatchObject(expected.map((one) => ({ ...one, config: { Entrypoint: ['sample'] } })));
});
