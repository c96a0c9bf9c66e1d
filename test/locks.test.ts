import { readFile } from 'node:fs/promises';
import { describe, expect, test } from 'vitest';
import { deb, formats, judge, onWorker } from './harness/formats.ts';
import { docker, expectFailure, filesIn, metadata, project, uncached } from './harness/index.ts';
import { greetingRecipe, relock, serveVendor } from './harness/locks.ts';

describe.each(formats)('a lock for $format', (tested) => {
  const { distro, format } = tested;
  const installing = `[${distro}] install build dependencies`;

  test('keeps a build dependency that the repository has updated, until it is refreshed', async () => {
    const vendor = await serveVendor();
    const recipe = await greetingRecipe(tested, vendor.address);
    const sample = await project({ 'recipe.yml': recipe });
    const options = await onWorker(distro, format);
    const unlocked = await docker.build(sample, options);
    const lock = await relock(sample, options);
    expect(lock).toMatch(/^ {2}greeting 1\.5\S* \w+ http:\S+ sha256:[0-9a-f]{64}$/m);

    Object.assign(vendor, { state: 'new', requests: [] });
    const locked = await docker.build(sample, uncached(options, installing));
    expect(await filesIn(locked.out)).toEqual(await filesIn(unlocked.out));
    expect(vendor.requests.filter((path) => !path.includes('greeting'))).toEqual([]);

    await relock(sample, options);
    const refreshed = await docker.build(sample, { ...options, mustRun: [installing] });
    const script = 'for one in locked refreshed; do add /$one; part $one; cat /usr/share/seen; remove sample; done';
    expect(await judge(tested, { locked, refreshed }, script)).toEqual({ locked: '1.5', refreshed: '2.5' });

    // Edits leave it valid, and with a warm cache nothing is asked of the network.
    await sample.write({ 'recipe.yml': recipe.replace('A sample', 'Another').replace('>seen', '>./seen') });
    vendor.requests = [];
    const args = { TINSMITH_LOCK: 'require', TINSMITH_STRICT: '1' };
    await docker.build(sample, { ...options, args, expectsCache: true });
    expect(vendor.requests).toEqual([]);
  });

  test('names the package that is dropped, changed or missing from it, with the remedy', async () => {
    const vendor = await serveVendor();
    const recipe = await greetingRecipe(tested, vendor.address);
    const sample = await project({ 'recipe.yml': recipe });
    const options = await onWorker(distro, format);
    const lock = await relock(sample, options);
    // A hash that no cache has.
    await sample.write({ 'recipe.yml.lock': lock.replace(/(?<=greeting.* sha256:).*/, '0'.repeat(64)) });
    const fails = async (message: RegExp, marked: string) =>
      expectFailure(await docker.tryBuild(sample, options), message, marked);

    await fails(/greeting\S+ does not have the hash that the lock gives: .*`tinsmith lock recipe.yml`/, 'greeting 1.5');
    vendor.instead = 404;
    await fails(/the mirror no longer has greeting 1.5.*`tinsmith lock recipe.yml`.*TINSMITH_MIRROR/, 'greeting 1.5');
    vendor.instead = undefined;

    await sample.write({
      'recipe.yml.lock': lock,
      'recipe.yml': recipe.replace('greeting:', 'greeting:\n    tzdata:'),
    });
    await fails(/no longer fits the recipe, as it lacks the package tzdata: run `tinsmith lock recipe.yml`/, 'tzdata:');
    await sample.write({ 'recipe.yml': recipe.replace('greeting:', 'greeting: {version: ["> 2"]}') });
    await fails(/no longer fits the recipe, as its packages cannot satisfy/, 'greeting:');
  });
});

test('a lock that is damaged, newer, missing or for another target says so', async () => {
  const sample = await project({ 'recipe.yml': metadata });
  const options = await onWorker(deb.distro, 'deb');
  const required = { ...options, args: { TINSMITH_LOCK: 'require' } };
  expect((await docker.tryBuild(sample, required)).log).toContain('TINSMITH_LOCK requires recipe.yml.lock');

  const lock = await relock(sample, options);
  await sample.write({ 'recipe.yml.lock': lock.replace('target ', '<<<<<<< HEAD\ntarget ') });
  await expectFailure(await docker.tryBuild(sample, options), /damaged, as it has a merge conflict: restore/, '<<<<');
  await docker.build(sample, { ...options, args: { TINSMITH_LOCK: 'ignore' } });
  expect(await relock(sample, options)).toBe(lock);

  const newer = lock.replace('format 1', 'format 2');
  await sample.write({ 'recipe.yml.lock': newer });
  for (const target of ['bookworm/deb', 'bookworm/lock'])
    await expectFailure(await docker.tryBuild(sample, { ...options, target }), 'use a newer Tinsmith', 'format 2');
  expect(await readFile(`${sample.dir}/recipe.yml.lock`, 'utf8')).toBe(newer);

  await sample.write({ 'recipe.yml.lock': lock });
  const other = await onWorker('almalinux9', 'rpm');
  expect((await docker.build(sample, other)).log).toMatch(/does not cover almalinux9\/rpm .*\[not-locked\]/);
  expect((await docker.tryBuild(sample, { ...other, args: required.args })).log).toContain(
    'run `tinsmith lock recipe.yml --target almalinux9/rpm`',
  );
});
