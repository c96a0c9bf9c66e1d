import { readFile } from 'node:fs/promises';
import { describe, expect, test } from 'vitest';
import { i386Base } from '../harness/foreign.ts';
import { deb, formats, judge, onWorker, vendorRepository } from '../harness/formats.ts';
import { docker, example, filesIn, metadata, project, uncached } from '../harness/index.ts';
import { greetingRecipe, relock, serveVendor } from '../harness/locks.ts';
import { inside } from '../harness/variants.ts';

const strict = { TINSMITH_LOCK: 'require' };

describe.each(formats)('a lock for $format, from a mirror', (tested) => {
  const { distro, format } = tested;
  const installing = `[${distro}] install build dependencies`;
  const seenIn = async (built) => (await judge(tested, { built }, 'add /built; part it; cat /usr/share/seen')).it;

  test("holds neither a private mirror's password nor its address, and builds from another", async () => {
    const [mirror, other] = [
      Object.assign(await serveVendor('https'), { login: 'ada:opensesame' }),
      await serveVendor(),
    ];
    const address = mirror.address.replace('//', '//ada:opensesame@');
    const sample = await project({ 'recipe.yml': await greetingRecipe(tested, address) });
    const options = await onWorker(distro, format, {
      secrets: { 'ca-certificates': mirror.certificate },
      args: { TINSMITH_MIRROR: `https://vendor.example/=${mirror.address}/` },
    });
    const lock = await relock(sample, options);
    expect(lock).toMatch(/greeting 1\.5.* https:\/\/vendor\.example\//);
    expect(lock).not.toMatch(/opensesame|127\.0\.0\.1/);

    Object.assign(mirror, { state: 'new', requests: [] });
    const built = await docker.build(sample, uncached(options, installing));
    expect(built.log).not.toContain('opensesame');
    expect(mirror.requests).toContainEqual(expect.stringContaining('greeting'));
    expect(await seenIn(built)).toBe('1.5');

    await sample.write({ 'recipe.yml': await greetingRecipe(tested, other.address) });
    const args = { TINSMITH_MIRROR: `https://vendor.example/=${other.address}/` };
    expect(await seenIn(await docker.build(sample, uncached({ ...options, args }, installing)))).toBe('1.5');
    expect(other.requests).toEqual([expect.stringContaining('greeting')]);
  });
});

describe.each(formats)('a lock for $format', (tested) => {
  const { distro, format } = tested;

  test('pins what the image and the tests install', async () => {
    const vendor = await serveVendor();
    const repository = await vendorRepository(tested, 'install, test', 'key.asc', vendor.address);
    const recipeWith = (kind: string) =>
      `${metadata}dependencies:\n  ${kind}\n${repository}tests: [{name: a, files: {/usr/share/greeting: {equals: "1.5\\n"}}}]\n`;
    for (const [kind, output] of [
      ['runtime: {greeting: }', 'container'],
      ['test: [greeting]', format],
    ]) {
      vendor.state = 'old';
      const sample = await project({ 'recipe.yml': recipeWith(kind) });
      const options = await onWorker(distro, output, { args: strict });
      await relock(sample, options);
      vendor.state = 'new';
      const { log } = await docker.build(sample, uncached(options, `[${distro}] install the package`));
      expect(log).toContain('[test]');
    }
  });

  test('of a repository has all its recipes, and none of what they build', async () => {
    const sample = await example('repository');
    const options = await onWorker(distro, 'repo', { args: strict });
    const lock = await relock(sample, options);
    expect(lock).toContain('install greeter: build\n  asks libgreet\n');
    expect(lock).not.toMatch(/^ {2}libgreet\S* \d/m);
    const { out } = await docker.build(sample, options);
    expect(Object.keys(await filesIn(out))).toContainEqual(expect.stringMatching(`greeter.*${format}$`));
  });
});

test("Debian's own packages: the lock is stable, no index is read, and the bytes are those of a build without it", async () => {
  const hello = await example('hello');
  const unlocked = await docker.build(hello, { target: 'bookworm/deb' });
  const lock = await relock(hello, { target: 'bookworm' });
  expect(lock).toMatch(/^image debian:bookworm linux\/amd64 sha256:/m);
  expect(lock).toMatch(/^ {2}gcc-12 12\.\S+ amd64 \S+\.deb sha256:/m);
  expect(await relock(hello, { target: 'bookworm' })).toBe(lock);

  const locked = await docker.build(hello, { target: 'bookworm/deb', args: strict });
  expect(locked.log).not.toMatch(/(Get|Hit):\d+ http\S+ \S+ InRelease/);
  expect(await filesIn(locked.out)).toEqual(await filesIn(unlocked.out));
  const image = await docker.image(hello, { target: 'bookworm/container', args: strict });
  expect((await docker.run(image)).stdout).toMatch(/hello/i);
});

test('a step that comes to link to another library of the build dependencies leaves the lock valid', async () => {
  const recipeWith = (call: string) => `${metadata}dependencies: {build: {libyaml-dev: }}
build: {steps: [{command: "echo 'int main() { ${call} }' | cc -w -x c -o sample - -lyaml"}]}
artifacts: {binaries: {sample: }}
tests: [{name: runs, steps: [{command: sample}]}]
`;
  const sample = await project({ 'recipe.yml': recipeWith('') });
  const options = { target: 'bookworm/deb', args: strict };
  await relock(sample, options);
  await sample.write({ 'recipe.yml': recipeWith('yaml_get_version_string();') });
  expect((await docker.build(sample, options)).log).toContain('[test]');
});

test("a variant's packages are pinned", async () => {
  const sample = await project({
    'recipe.yml': 'version: v4\nbase: debian:bookworm\nvariants:\n  app:\n    apt: {packages: [tree]}\n',
  });
  const options = { target: 'app', args: strict };
  const [, version] = /^ {2}tree (\S+)/m.exec(await relock(sample, options)) ?? [];
  const { log } = await docker.build(sample, uncached(options, '[app] install tree'));
  expect(log).not.toMatch(/(Get|Hit):\d+ http\S+ \S+ InRelease/);
  expect(await inside(await docker.image(sample, options), "dpkg-query -W -f '${Version}' tree")).toBe(version);
});

test('each platform has its section, and locking one keeps the others', async () => {
  const sample = await project({ 'recipe.yml': 'dependencies: {runtime: {tree: }}\n' });
  const options = { target: 'bookworm/container/depsonly', args: strict };
  const foreign = {
    ...options,
    platform: 'linux/386',
    contexts: { 'debian:bookworm': `docker-image://${await i386Base()}` },
  };
  const native = await relock(sample, options);
  const both = await relock(sample, foreign);
  expect(both).toContain(native.slice(native.indexOf('[bookworm linux/amd64]')));
  expect(both).toMatch(/\[bookworm linux\/386\].*^ {2}tree \S+ i386 /ms);
  const { out } = await docker.build(sample, foreign);
  expect((await readFile(`${out}/usr/bin/tree`)).readUInt16LE(18)).toBe(3);
});

test('a flavor has its own section, and follows it', async () => {
  const vendor = await serveVendor();
  const recipe = `${await greetingRecipe(deb, vendor.address)}flavors:
  old: {dependencies: {build: {greeting: {version: ["< 1"]}}}}
`;
  const sample = await project({ 'recipe.yml': recipe });
  const plain = await onWorker('bookworm', 'deb', { args: strict });
  const old = { ...plain, args: { ...strict, TINSMITH_FLAVOR: 'old' } };
  await relock(sample, plain);
  expect(await relock(sample, old)).toMatch(/flavor=old\]\n.*greeting 0\.5.*amd64\]\n.*greeting 1\.5/s);
  vendor.state = 'new';
  const built = { plain: await docker.build(sample, plain), old: await docker.build(sample, old) };
  const script = 'for one in plain old; do add /$one; part $one; cat /usr/share/seen; remove sample; done';
  expect(await judge(deb, built, script)).toEqual({ plain: '1.5', old: '0.5' });
});
