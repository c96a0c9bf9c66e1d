import { expect, test } from 'vitest';
import { apk, eopkg, pacman } from '../every-format/formats.ts';
import { deb, judge } from '../harness/formats.ts';
import { docker, filesIn, project, uncached } from '../harness/index.ts';
import { greetingRecipe, relock, serveVendor } from '../harness/locks.ts';

test.each([apk, pacman, eopkg])('a lock of $target keeps a build dependency until it is refreshed', async (tested) => {
  const vendor = await serveVendor();
  const sample = await project({ 'recipe.yml': await greetingRecipe(deb, vendor.address) });
  const unlocked = await docker.build(sample, await tested.options());
  const options = await tested.options(undefined, { args: { TINSMITH_LOCK: 'require' } });
  await relock(sample, options);

  Object.assign(vendor, { state: 'new', requests: [] });
  const locked = await docker.build(sample, uncached(options, '[portable] install build dependencies'));
  expect(await filesIn(locked.out)).toEqual(await filesIn(unlocked.out));
  expect(vendor.requests.filter((path) => !path.includes('greeting'))).toEqual([]);

  await relock(sample, options);
  const refreshed = await docker.build(sample, options);
  const script = 'for one in locked refreshed; do add /$one; part $one; cat /usr/share/seen; remove sample; done';
  expect(await judge(tested, { locked, refreshed }, script)).toEqual({ locked: '1.5', refreshed: '2.5' });
});
