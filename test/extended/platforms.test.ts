import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { installation, runCommand } from '../harness/command.ts';
import { onWorker, workerImage } from '../harness/formats.ts';
import { arm64Base, type Build, buildkitd, docker, metadata, project, scratchFolder } from '../harness/index.ts';

const platform = 'linux/arm64';
const DEB = 'sample_1.0.0-debian12u1_arm64.deb';

let base: string;
let contexts: Record<string, string>;
beforeAll(async () => {
  base = await arm64Base();
  contexts = { 'linux/arm64/debian:bookworm': `docker-image://${base}` };
});

/** A program that says on which processor it was compiled. */
const sample = (cross: boolean) =>
  project({
    'recipe.yml': `${metadata}
build:
  cross: ${cross}
  steps:
    - write: {path: main.c, contents: 'int puts(const char *); int main(void) { puts(MACHINE); }'}
    - command: \${CC:-cc} $CFLAGS -DMACHINE="\\"$(uname -m)\\"" -o sample main.c
artifacts:
  binaries: {sample: }
tests:
  - {name: runs, steps: [command: sample]}
`,
  });

async function installAndRun({ out }: Build): Promise<string> {
  const script = `dpkg -i /in/${DEB} >&2 && dpkg-query -Wf '\${Depends}\\n' sample && sample`;
  const { stdout, stderr } = await docker.run(base, ['sh', '-c', script], { mounts: { '/in': out } });
  return stdout || stderr;
}

test('without cross, the steps run under emulation', { timeout: 30 * 60_000 }, async () => {
  const build = await buildkitd.build(await sample(false), { target: 'bookworm/deb', platform, contexts });
  expect(await installAndRun(build)).toMatch(/^libc6 \(>= [\d.]+\)\naarch64\n$/);
  expect(await readdir(build.out)).toContain(DEB.replace('sample', 'sample-dbgsym'));
});

test('Go cross-compiles, with C in it', async () => {
  const files = await project({
    'recipe.yml': `${metadata}
sources:
  src: {context: {}, includes: [main.go]}
dependencies:
  build: {golang-go: }
build:
  cross: true
  steps:
    - command: go build -o sample src/main.go
artifacts:
  binaries: {sample: }
`,
    'main.go': `package main

// int answer(void) { return 42; }
import "C"
import "runtime"
import "fmt"

func main() { fmt.Println(runtime.GOARCH, C.answer()) }
`,
  });
  // With no image for arm64: a cross build without tests needs none.
  const build = await buildkitd.build(files, { target: 'bookworm/deb', platform });
  expect(await installAndRun(build)).toMatch(/^libc6 \(>= [\d.]+\)\narm64 42\n$/);
});

test("a portable rpm and archive are cross-compiled on the user's native worker, and tested on the target", async () => {
  const files = await sample(true);
  const rpm = await docker.build(files, await onWorker('portable', 'rpm', { platform, contexts }));
  const query = `rpm -qp --qf '%{ARCH}\\n[%{REQUIRENAME}\\n][%{PROVIDENAME}\\n]' /in/RPMS/aarch64/sample-1.0.0-1.aarch64.rpm`;
  const { stdout, stderr } = await docker.run(await workerImage(), ['sh', '-c', query], { mounts: { '/in': rpm.out } });
  expect(stdout.split('\n'), stderr).toEqual(
    expect.arrayContaining(['aarch64', 'libc.so.6(GLIBC_2.17)(64bit)', 'sample(aarch-64)']),
  );

  const tar = await docker.build(files, await onWorker('portable', 'tar', { platform, contexts }));
  expect(await readdir(tar.out)).toEqual(['sample_1.0.0-1_arm64.tar.gz']);
});

test('the command makes the base that it cannot pull, and the image runs', async () => {
  const { dir } = await project({
    'recipe.yml': `${metadata}
noarch: true
sources:
  sample: {inline: {file: {contents: "#!/bin/sh\\nod -An -j18 -N1 -tu1 /bin/sh\\n", permissions: 0755}}}
dependencies:
  runtime: {dash: , coreutils: }
artifacts:
  binaries: {sample: }
image: {entrypoint: sample}
`,
  });
  const tag = 'localhost/built:386';
  const env = { ...docker.env, BUILDX_CONFIG: await scratchFolder('buildx') };
  const args = [
    '--network=host',
    '--platform=linux/386',
    '--target=bookworm',
    '-t',
    tag,
    '-f',
    join(dir, 'recipe.yml'),
  ];
  const { status, stderr } = await runCommand(await installation(), ['build', ...args, dir], { env });
  expect(status, stderr).toBe(0);
  expect(stderr).toContain('cannot pull debian:bookworm for linux/386');
  expect((await docker.cli(['image', 'inspect', '-f', '{{.Architecture}}', tag])).stdout).toBe('386\n');
  // The processor, as an ELF header numbers it.
  expect((await docker.run(tag)).stdout.trim()).toBe('3');
});
