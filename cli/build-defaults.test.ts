import { Command } from 'commander';
import { expect, test } from 'vitest';
import { folderWith } from '../test/harness/jobs.ts';
import { readBuildArguments } from './build-arguments.ts';
import { withDefaults } from './build-defaults.ts';

async function completed(line: string, recipe: string) {
  const folder = folderWith({ 'recipe.yml': `name: a\n${recipe}` });
  const args = await withDefaults(new Command(), [...line.split(' ').filter(Boolean), folder]);
  const { file, target, destinations } = readBuildArguments(args);
  expect(file).toBe(`${folder}/recipe.yml`);
  return [target, ...destinations, ...args.filter((one) => one === '--load')].join(' ').replace(folder, 'FOLDER');
}

test.each([
  ['', '', 'bookworm/deb out'],
  ['', 'targets: {rpm: {}}', 'bookworm/deb out'],
  ['', 'targets: {fedora: {}, trixie: {}}', 'fedora/rpm out'],
  ['', 'targets: {windowscross: {}}', 'windowscross/zip out'],
  ['', 'release: {targets: [trixie/container, portable/apk, trixie/deb]}', 'portable/apk out'],
  ['', 'variants: {test: {base: a}}', ''],
  ['-t a', '', 'bookworm/container'],
  ['-o there', '', 'bookworm/deb there'],
  ['--call targets', '', ''],
  ['--target noble/deb --load', '', 'noble/deb out'],
  ['--target noble/deb -t a', '', 'noble/deb'],
  ['--target noble/deb', 'misspelt: 1', 'noble/deb out'],
  ['--target noble/container --load', '', 'noble/container --load'],
  ['--target noble', '', 'noble'],
  ['--target windowscross/worker', '', 'windowscross/worker'],
  ['--target noble/testing/container', '', 'noble/testing/container'],
  ['--target noble/repo/worker', '', 'noble/repo/worker out'],
  ['--target debug/llb/noble/container', '', 'debug/llb/noble/container out'],
  ['--target deploy/compose', '', 'deploy/compose out'],
  ['--target mine/thing', '', 'mine/thing'],
  ['--target lock', 'variants: {lock: {base: a}}', 'lock'],
  ['--target noble/lock', '', 'noble/lock FOLDER'],
  ['--target release', '', 'release dist'],
  ['--target release', 'variants: {release: {base: a}}', 'release'],
])('build %s of a recipe with %j is %j', async (line, recipe, expected) => {
  expect(await completed(line, recipe)).toBe(expected);
});

test('a mistake in the recipe is reported, and not the target that it hides', () =>
  expect(completed('', 'versoin: 1')).rejects.toThrow('recipe.yml:2'));

test.each([['-f - .'], ['https://example.org/a.git']])('%s is left to buildx', async (line) => {
  expect(await withDefaults(new Command(), line.split(' '))).toEqual(line.split(' '));
});
