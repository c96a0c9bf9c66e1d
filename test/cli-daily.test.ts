/** `tinsmith build` without arguments, and the commands around it. */
import { readdir, readFile, stat, writeFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { installation, runCommand } from './harness/command.ts';
import { workerImage } from './harness/formats.ts';
import { docker, project, scratchFolder } from './harness/index.ts';

const root = await installation();
const worker = `--build-context=tinsmith-bookworm-worker=docker-image://${await workerImage()}`;

test("build makes the first package in a folder of the user's, and says what it holds, also from the cache", async () => {
  const { dir } = await project({
    'recipe.yml': `{name: daily, version: "1", description: A sample, license: MIT, packager: A <a@example.org>,
      sources: {hi: {inline: {file: {contents: "#!/bin/sh"}}}}, artifacts: {binaries: {hi}}}`,
  });
  const env = { ...docker.env, SUDO_UID: '1234', SUDO_GID: '1235' };
  for (const _ of ['built', 'cached']) {
    const { stderr } = await runCommand(root, ['build', '--network=host', worker], { cwd: dir, env });
    expect(stderr).toMatch(/: daily holds 1 file .*\n {2}\/usr\/bin\/hi\ntinsmith: the result is in .*\/out\n/);
  }
  expect(await stat(`${dir}/out`)).toMatchObject({ mode: 0o40755, uid: 1234, gid: 1235 });
  const deb = (await readdir(`${dir}/out`)).find((name) => name.endsWith('.deb'));
  expect(await stat(`${dir}/out/${deb}`)).toMatchObject({ mode: 0o100644, uid: 1234 });
});

test("the summary has the user's own packages too, with their glibc, in a repository and in a release", async () => {
  const { dir } = await project({
    'recipe.yml': `{name: own, version: "1", license: MIT, packager: A <a@example.org>, packaging: {deb: debian/},
      sources: {src: {context: {}, path: src}}, release: {targets: [bookworm/deb]}, allow: [unsigned-index]}`,
    'src/README': '',
    'debian/control':
      'Source: own\nMaintainer: A <a@example.org>\n\nPackage: own\nArchitecture: any\nDescription: Own\n',
    'debian/rules': `#!/usr/bin/make -f
clean build:
binary:
\tmkdir -p debian/tmp/DEBIAN && install -D /bin/true debian/tmp/usr/bin/own
\tdpkg-gencontrol && dpkg-deb --build debian/tmp ..
`,
  });
  const told = async (...args: string[]) => {
    const { status, stderr } = await runCommand(root, [...args, '--network=host', worker], {
      cwd: dir,
      env: docker.env,
    });
    expect(status, stderr).toBe(0);
    return stderr.slice(stderr.search(/^tinsmith: (own|the result)/m));
  };
  const summary =
    /^tinsmith: own holds 1 file .*, and runs on glibc 2\.34 or later\n {2}\/usr\/bin\/own\ntinsmith: the result/;
  for (const args of [['build'], ['build'], ['build', '--target=bookworm/repo', '-o', 'out/repo'], ['release']])
    expect(await told(...args)).toMatch(summary);
  // No binary package is built for it.
  expect(await told('build', '--target=bookworm/dsc', '-o', 'out/dsc')).toMatch(
    /^tinsmith: the result.*\n {2}own_1.*\.dsc$/ms,
  );
});

test('a name that is not UTF-8 is explained, and .dockerignore is a remedy', async () => {
  const { dir, write } = await project({ 'recipe.yml': 'sources: {src: {context: {}}}' });
  await writeFile(Buffer.from(`${dir}/caf\xe9`, 'latin1'), '');
  const build = () => runCommand(root, ['build', '--target=debug/sources'], { cwd: dir, env: docker.env });
  const { stderr } = await build();
  expect(stderr).toMatch(/ERROR: .*build context.*a name that is not UTF-8.*\.dockerignore/);
  expect(stderr).toMatch(/not UTF-8.*:\n {2}caf\\xe9\n$/);
  await write({ '.dockerignore': 'caf*' });
  expect(await build()).toMatchObject({ status: 0 });
});

test("the image for another platform does not get this machine's Node.js", async () => {
  const bin = await scratchFolder();
  await writeFile(`${bin}/docker`, `#!/bin/sh\necho "$@" >${bin}/called`, { mode: 0o755 });
  const env = { PATH: `${bin}:${process.env.PATH}` };
  expect(await runCommand(root, ['image', '--platform=linux/amd64,arm64'], { env })).toMatchObject({ status: 0 });
  const called = await readFile(`${bin}/called`, 'utf8');
  expect(called).toContain('--platform=linux/amd64 --platform=linux/arm64');
  expect(called).not.toContain('given-runtime');
});
