import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseDocument, readRecipe } from '../../spec/index.ts';
import { distroNamed } from '../formats/index.ts';
import { lintRecipe } from '../lint/recipe.ts';
import { mayTake, takes } from './claims.ts';
import { packageNamesOf } from './names.ts';

const read = (keys: string) =>
  readRecipe(parseDocument('recipe.yml', Buffer.from(`${keys}\nname: foo\nversion: "1"\ndescription: Foo`)));
const packageNames = (recipe, key) => packageNamesOf(recipe, distroNamed(key)).map(({ name }) => name);
const claims = (glob: string) => [{ text: glob, conventional: false, patterns: [{ glob }], at: undefined }];

test('packages are named as the distro names them', () => {
  const recipe = read('split: [doc, dev]\npackages: {tools: {description: T}, dev: {files: [/x]}}');
  expect(packageNames(recipe, 'bookworm')).toEqual(['foo', 'foo-dev', 'foo-doc', 'foo-tools']);
  expect(packageNames(recipe, 'fedora')).toEqual(['foo', 'foo-devel', 'foo-doc', 'foo-tools']);
  expect(() => packageNames(read('split: [dev]\npackages: {devel: {description: D}}'), 'fedora')).toThrow(
    ':2: "split" makes foo-devel already',
  );
});

test.each([
  ['packages: {a: {files: [/x]}}', 'lacks "description"'],
  ['packages: {debuginfo: {description: D}}', 'not that of debug symbols'],
  ['packages: {a: {description: A, files: [usr/bin]}}', 'an absolute path'],
  ['packages: {a: {description: A, files: ["/[z-a]"]}}', 'out of order'],
  ['split: [man]', 'dev'],
  ['packaging: {}', 'names no files'],
  ['packaging: {rpm: rpm/}', 'is no spec file'],
  ['split: [dev]\npackaging: {deb: debian}', '"split" does nothing beside "packaging"'],
  ['build: {cross: true}\npackaging: {deb: debian}', '"build" does nothing'],
  [
    'targets: {deb: {split: [dev]}}\nbuild: {steps: [{command: make}]}\npackaging: {deb: debian}',
    '"split" does nothing',
  ],
  ['targets: {jammy: {dependencies: {runtime: [a1]}}}\npackaging: {deb: debian}', '"runtime" does nothing'],
])('%j is refused at its line', (keys, message) => {
  expect(() => lintRecipe(read(keys))).toThrow(new RegExp(`^recipe.yml:1: .*${message}`));
});

test.each([
  ['/usr/bin/foo-*', '/usr/bin/foo-a', '/usr/bin/foo'],
  ['/usr/*/foo', '/usr/share/foo/deep/file', '/usr/share/x/foo'],
  ['/usr/**/lib?.so.[0-9]', '/usr/liba.so.1', '/usr/lib/libab.so.1'],
  ['/**/[!a]', '/x/y/b', '/a/a'],
  ['/c++/(a).{b}[^$\\|', '/c++/(a).{b}[^$\\|', '/c++/(a)x{b}[^$\\|'],
])('%s takes %s and not %s', (glob, taken, left) => {
  expect([takes(claims(glob), taken), takes(claims(glob), left)]).toEqual([true, false]);
});

test('a package that takes anything of an artifact is known to maybe do so', () => {
  const path = (...names: string[]) =>
    fc.array(fc.constantFrom(...names), { minLength: 1, maxLength: 3 }).map((parts) => `/${parts.join('/')}`);
  fc.assert(
    fc.property(path('a', 'b', '*', '**'), path('a', 'b'), path('a', 'b'), (glob, folder, below) => {
      fc.pre(takes(claims(glob), folder + below));
      return mayTake(claims(glob), { kind: 'folder', path: folder });
    }),
    { seed: 7, numRuns: 500 },
  );
  expect(mayTake(claims('/usr/bin/foo-*'), { kind: 'folder', path: '/var/lib/foo' })).toBe(false);
});
