import { randomUUID } from 'node:crypto';
import { appendFile, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { installation, runCommand } from './harness/command.ts';
import { buildkitd, docker, example, scratchFolder } from './harness/index.ts';

const root = await installation();
// A frontend that no engine has, so that only the command can have brought it.
await appendFile(join(root, 'dist/frontend.cjs'), `\n// ${randomUUID()}\n`);

const hello = await example('hello');
const recipe = await readFile(join(hello.dir, 'recipe.yml'), 'utf8');
await hello.write({ 'other.yml': recipe.replace(/.*/, '# syntax=localhost/another-frontend') });

const home = await scratchFolder('home');
const env = { ...docker.env, TINSMITH_HOME: home, BUILDX_CONFIG: await scratchFolder('buildx') };
const tinsmith = (...args) => runCommand(root, args, { cwd: hello.dir, env });
const listTargets = (...flags) => tinsmith('build', ...flags, '-f', 'other.yml', '--call', 'targets', '.');

await docker.cli(['buildx', 'create', '--name=remote', '--driver=remote', buildkitd.address], { env });

test.each([
  ["the user's Docker", []],
  ['a builder that does not see local images', ['--builder', 'remote']],
])('build brings its own frontend to %s, once', async (_, flags) => {
  const first = await listTargets(...flags);
  expect(first.stdout, first.stderr).toContain('bookworm/deb');
  expect(first.stderr).toContain('building the image localhost/tinsmith:');

  const second = await listTargets(...flags);
  expect(second).toMatchObject({ status: 0, stdout: first.stdout });
  expect(second.stderr).not.toMatch(/^tinsmith:/m);
  expect(await readdir(home)).not.toContain('engines');
});

test('the result is what the build wrote, and not what the folder had', async () => {
  await hello.write({ 'shared/earlier': '', 'up.yml': 'name: a\nservices: {db: {distro: trixie, command: db}}' });
  for (const _ of ['new', 'written again']) {
    const { stderr } = await tinsmith('build', '-f', 'up.yml', '--target', 'deploy/compose', '-o', 'shared', '.');
    expect(stderr.split('the result is in ')[1], stderr).toBe(`${hello.dir}/shared\n  compose.yaml\n`);
  }
});

test('a failed build has the status and the message of buildx', async () => {
  const { status, stderr } = await tinsmith('build', '-f', 'recipe.yml', '--target', 'nowhere/deb', '-o', 'out', '.');
  expect(status).toBe(1);
  expect(stderr).toMatch(/ERROR: .*nowhere/);
  expect(stderr).not.toContain('the result is in');
});

test('a builder that was asked for is never replaced by the embedded engine', async () => {
  const { status, stderr } = await listTargets('--builder', 'missing');
  expect(status).toBe(1);
  expect(stderr).toContain('the builder "missing" does not answer');
  expect(await readdir(home)).not.toContain('engines');
});

test('image makes a frontend of two layers that also runs where it is mounted', async () => {
  const tag = `localhost/tinsmith-image:${randomUUID()}`;
  expect(await tinsmith('image', '-t', tag)).toMatchObject({ status: 0, stdout: '' });
  const [image] = JSON.parse((await docker.cli(['image', 'inspect', tag])).stdout);
  expect(image.RootFS.Layers).toHaveLength(2);
  expect(image.Config.Labels['moby.buildkit.frontend.network.none']).toBe('true');

  await hello.write({
    Dockerfile: `FROM scratch
      RUN --mount=from=${tag},target=/t ["/t/lib/ld.so", "--library-path", "/t/lib", "/t/bin/node", "-p", "'node ' + 6 * 7 // ${tag}"]`,
  });
  expect((await docker.build(hello, { file: 'Dockerfile' })).log).toContain('node 42');
});
