import { execFile } from 'node:child_process';
import { cp, readdir, readFile, symlink } from 'node:fs/promises';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from 'vitest';
import { run } from '../../cli/system/run.ts';
import { buildkitd, commit, docker, filesIn, type Project, project, scratchFolder } from '../harness/index.ts';
import { retryEnv } from '../harness/retries.ts';

/** The files that git would have, in a repository of their own: packing builds, and must not do so under other tests. */
let clone: Project;

beforeAll(async () => {
  clone = await project();
  const files = (await run(['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard']))
    .split('\0')
    .filter(Boolean);
  await Promise.all(files.map((path) => cp(path, `${clone.dir}/${path}`)));
  await commit(clone, 'v1');
});

/** Installs into an empty folder, and builds the example that came with the package. */
async function installAndBuild(source: string): Promise<string> {
  const { dir: cwd } = await project({ 'package.json': '{"private": true}' });
  await run(['npm', 'install', '--prefer-offline', source], { cwd, env: retryEnv });
  const example = 'node_modules/tinsmith/examples/hello';
  await run(
    [
      'npx',
      '--no',
      '--',
      'tinsmith',
      'build',
      '--network=host',
      '-f',
      `${example}/recipe.yml`,
      '--target=bookworm/deb',
      '-o',
      'out',
      example,
    ],
    { cwd, env: docker.env },
  );
  expect(await readdir(`${cwd}/out`)).toContain('tinsmith-hello_1.0.0-debian12u1_amd64.deb');
  return cwd;
}

test('the package installs from a git URL', async () => {
  await installAndBuild(`git+file://${clone.dir}`);
});

test("the package installs from npm pack's tarball, and another frontend builds on its library and types", async () => {
  await symlink(resolve('node_modules'), `${clone.dir}/node_modules`);
  const tarball = (await run(['npm', 'pack', '--silent'], { cwd: clone.dir })).trim();
  const cwd = await installAndBuild(`${clone.dir}/${tarball}`);

  await cp('examples/own-frontend', cwd, { recursive: true });
  const types = ['--typeRoots', resolve('node_modules/@types'), '--types', 'node'];
  await run([resolve('node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', ...types, 'frontend.mts'], { cwd });
  const printing = promisify(execFile)(process.execPath, ['frontend.mjs'], { cwd, encoding: 'buffer' });
  printing.child.stdin.end(await readFile(`${cwd}/files.json`));
  const out = await scratchFolder();
  const { stderr } = await buildkitd.buildctl(['build', `--output=type=local,dest=${out}`], {
    stdin: (await printing).stdout,
  });
  expect(await filesIn(out), stderr).toEqual({
    'greeting.txt': 'Hello, tin!\n',
    SHA256SUMS: expect.stringMatching(/^\w{64} {2}greeting.txt\n$/),
  });
});
