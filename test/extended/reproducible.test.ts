import { createHash, randomInt, randomUUID } from 'node:crypto';
import { readdir, readFile, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { onWorker } from '../harness/formats.ts';
import { buildkitd, docker, dockers, example, metadata, project, scratchFolder, uncached } from '../harness/index.ts';

async function hashesIn(folder: string) {
  const files = (await readdir(folder, { recursive: true, withFileTypes: true })).filter((entry) => entry.isFile());
  const hash = async (path: string) =>
    createHash('sha256')
      .update(await readFile(path))
      .digest('hex');
  return Object.fromEntries(
    await Promise.all(files.map(async ({ parentPath, name }) => [name, await hash(join(parentPath, name))])),
  );
}

test.each([
  ['bookworm', 'deb', 6, ['[source package] pack tinsmith-hello as dsc']],
  ['almalinux9', 'rpm', 2, ['[source package] pack tinsmith-hello as src.rpm']],
  ['portable', 'tar', 1, []],
])('%s/%s has the same bytes from two uncached builds of two checkouts', async (distro, output, files, more) => {
  const options = await onWorker(distro, output, { args: { TINSMITH_SKIP_TESTS: '1' } });
  const afresh = () => uncached(options, '[step 1/1] make -C src', `pack tinsmith-hello as ${output}`, ...more);
  const [one, two] = [await example('hello'), await example('hello')];
  await utimes(`${two.dir}/src/tinsmith-hello.1`, 1e9, 1e9);
  const first = await hashesIn((await docker.build(one, afresh())).out);
  expect(Object.keys(first).length).toBeGreaterThanOrEqual(files);
  expect(await hashesIn((await docker.build(two, afresh())).out)).toEqual(first);
});

test('a changelog edit dates the package anew, and compiles nothing again', async () => {
  const hello = await example('hello');
  await docker.build(hello, { target: 'bookworm/deb' });
  // An entry that no earlier run has left in the cache.
  const date = new Date(Date.UTC(2001, 0, randomInt(1, 9000))).toISOString().slice(0, 10);
  const recipe = await readFile(`${hello.dir}/recipe.yml`, 'utf8');
  await hello.write({ 'recipe.yml': recipe.replace('2026-01-15', date).replace('First release', randomUUID()) });
  const { ran, out } = await docker.build(hello, {
    target: 'bookworm/deb',
    mustRun: ['pack tinsmith-hello as deb'],
    expectsCache: true,
  });
  expect(ran.filter((name) => /^(\[step|stage)/.test(name))).toEqual([]);
  const listed = await docker.run('debian:bookworm', ['sh', '-c', 'dpkg -c /out/tinsmith-hello_*.deb'], {
    mounts: { '/out': out },
  });
  const dayBefore = new Date(Date.parse(date) - 1).toISOString().slice(0, 10);
  expect(listed.stdout).toMatch(new RegExp(`${dayBefore} \\S+ ./usr/bin/tinsmith-hello\n`));
});

/** The engine finds these by the content of their inputs, in which times do not count. */
const dating = ['apply SOURCE_DATE_EPOCH', 'write the layer'];

test.each([
  ['bookworm/container', 'default-jre-headless'],
  ['bookworm/testing/container', 'bash'],
])('with SOURCE_DATE_EPOCH, %s with %s has the same digest from two uncached builds', async (target, runtime) => {
  const sample = await project({
    'recipe.yml': `${metadata}build: {steps: [{command: echo $SOURCE_DATE_EPOCH >time}]}
artifacts: {docs: {time: }, users: [{name: app}]}
dependencies: {runtime: [${runtime}]}
scripts: {postinstall: rm /etc/issue.net}
tests: [{name: dated, files: {/usr/share/doc/sample/time: {equals: "1700000000\\n"}}}]
`,
  });
  const options = {
    target,
    args: { SOURCE_DATE_EPOCH: '1700000000' },
    flags: ['--opt=no-cache=step,bookworm-none,stage,pack,dalec.container,keep,apply,write'],
    mustRun: ['[bookworm] install the package', ...dating],
  };
  const digest = async () => {
    const layout = await scratchFolder();
    const build = await buildkitd.build(sample, {
      ...options,
      flags: [...options.flags, `--output=type=oci,tar=false,compression=uncompressed,dest=${layout}`],
    });
    expect(build.log).toContain('WARN: --no-cache-filter bookworm-none matches nothing');
    expect(await readFile(`${build.out}/etc/passwd`, 'utf8')).toMatch(/^app:/m);
    expect(await readdir(`${build.out}/etc`)).not.toContain('issue.net');
    return JSON.parse(await readFile(`${layout}/index.json`, 'utf8')).manifests[0].digest;
  };
  expect(await digest()).toBe(await digest());
});

test.each(dockers)(
  'with SOURCE_DATE_EPOCH, a variant has the same id from two uncached builds on $name',
  async (docker) => {
    const sample = await project({
      'recipe.yml': `name: dated
variants:
  app:
    base: debian:bookworm
    builders: [{custom: {name: note, command: [sh, -c, "echo $SOURCE_DATE_EPOCH >time"]}}]
    tests: [{name: dated, files: {/srv/app/time: {equals: "1700000000\\n"}}}]
`,
    });
    // The containerd store's id also covers the provenance, which says when the build ran.
    const options = { target: 'app', args: { SOURCE_DATE_EPOCH: '1700000000' }, flags: ['--provenance=false'] };
    const inspect = async () => {
      const image = await docker.image(sample, uncached(options, '[app] note', ...dating));
      return JSON.parse((await docker.cli(['image', 'inspect', image])).stdout)[0];
    };
    const first = await inspect();
    expect(first).toMatchObject({
      Created: '2023-11-14T22:13:20Z',
      Config: { Labels: { 'org.opencontainers.image.title': 'dated' } },
    });
    expect((await inspect()).Id).toBe(first.Id);
  },
);
