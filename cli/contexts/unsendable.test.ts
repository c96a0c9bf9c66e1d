import { expect, test } from 'vitest';
import { folderWith, shell } from '../../test/harness/jobs.ts';
import { readBuildArguments } from '../build-arguments.ts';
import { unsendableNames } from './unsendable.ts';

function adviceFor(files: Record<string, string>, names: string): string {
  const folder = folderWith({ 'main/data/café': '', 'named/a': '', ...files });
  shell(`bad=$(printf 'caf\\351'); for name in ${names}; do mkdir -p "$name"; done`, folder);
  const args = [`--file=${folder}/recipe.yml`, `--build-context=other=${folder}/named`, `${folder}/main`];
  return unsendableNames(readBuildArguments(args)).join('\n').replaceAll(`${folder}/`, '');
}

test('a name that is not UTF-8 is shown with its bytes, in every context, and not what lies below it', () =>
  expect(adviceFor({}, 'main/data/$bad/below named/$bad')).toMatch(
    /:\n {2}main\/data\/caf\\xe9\n {2}named\/caf\\xe9$/,
  ));

test.each([
  [{ 'main/.dockerignore': 'data' }, false],
  [{ 'main/.dockerignore': 'data\n!data/caf*' }, true],
  [{ 'recipe.yml.dockerignore': '**/caf*' }, false],
  [{ 'recipe.yml.dockerignore': '', 'main/.dockerignore': 'data' }, true],
])('with %j it is named: %s', (files, isNamed) => expect(adviceFor(files, 'main/data/$bad') !== '').toBe(isNamed));

test('of many, the first are shown', () =>
  expect(adviceFor({}, '$(seq -f "main/%g$bad" 9)')).toMatch(/main\/5caf\\xe9\n {2}and more$/));
