import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { type BuildStep, parseDocument, readRecipe } from '../../spec/index.ts';
import { buildFor } from '../formats/build-for.ts';
import { distroNamed } from '../formats/index.ts';
import type { Compilation } from '../model/build.ts';
import { buildDependencies } from '../presets/dependencies.ts';
import { presets } from '../presets/presets.ts';
import { phasesOf } from './phases.ts';

function buildOf(step: string, rest = '', distro = 'bookworm') {
  const recipe = readRecipe(parseDocument('recipe.yml', Buffer.from(`build: {steps: [${step}]}\n${rest}`)));
  const [platform, buildPlatform] = ['arm64', 'amd64'].map((architecture) => ({ os: 'linux', architecture }));
  return buildFor({ platform, options: { buildPlatform } } as Compilation, distroNamed(distro), { recipe });
}

function phases(step: string, rest = '', distro = 'bookworm') {
  const build = buildOf(step, rest, distro);
  return phasesOf(build, build.recipe.build?.steps?.[0] as BuildStep, true);
}

test('turning the tests on adds a phase, and leaves the others as they were', () => {
  const checked = phases('{uses: cmake, with: {check: true}}');
  expect(checked.map(({ name }) => name)).toEqual([
    'cmake: configure',
    'cmake: build',
    'cmake: check',
    'cmake: install',
  ]);
  expect(phases('uses: cmake').map(({ command }) => command)).toEqual([0, 1, 3].map((at) => checked[at]?.command));
});

test.each(Object.entries(presets))(
  'the script of %s defines the phases that its row lists, and no other',
  (_, preset) => {
    const asking = 'for phase in configure build check install; do if command -v do_$phase; then :; fi; done';
    const defined = execFileSync('sh', ['-c', `${preset.script}\n${asking}`], { encoding: 'utf8' });
    expect(defined.trim().split('\n')).toEqual(preset.phases.map((phase) => `do_${phase}`));
  },
);

test('a preset that configures its tests is told of them in every phase', () => {
  const told = (step) => phases(step).map(({ command }) => command?.includes('TINSMITH_CHECK=1'));
  expect(told('{uses: cabal, with: {check: true}}')).toEqual([true, true, true, true]);
  expect(told('uses: cabal')).toEqual([false, false, false]);
});

test("a preset that does not read the libraries' folder has the same commands for every layout", () => {
  const layouts = (step: string) =>
    new Set(['bookworm', 'fedora'].map((distro) => phases(step, '', distro)[0]?.command)).size;
  expect(['uses: go', 'uses: cmake', '{uses: go, with: {args: -X main.dir=$libdir}}'].map(layouts)).toEqual([1, 2, 2]);
});

test.each(Object.entries(presets))("the row of %s says whether its script reads the libraries' folder", (_, preset) => {
  expect(preset.readsLibdir ?? false).toBe(/\$\{?libdir/.test(preset.script));
});

test('only the installation has $DESTDIR', () => {
  expect(phases('uses: meson').map(({ env }) => env !== undefined)).toEqual([false, false, true]);
});

test('the project is in the only source that is neither a file nor for patches', () => {
  const sources = 'sources: {a: {context: }, b: {context: }, c: {inline: {file: }}}\n';
  expect(phases('uses: make', `${sources}patches: {b: [{source: a, path: .}]}`)[0]?.dir).toBe('b');
  expect(phases('{uses: make, dir: a, with: {dir: lib}}', sources)[0]?.dir).toBe('a/lib');
  expect(() => phases('uses: make', sources)).toThrow('recipe.yml:1: the project may be in a or b');
});

test.each([
  ['bookworm', '[libz-dev]', { 'golang-go': {}, 'libz-dev': {} }],
  ['fedora', '{golang: {version: ">= 1.22"}}', { golang: { version: ['>= 1.22'] } }],
  ['bookworm', '[golang-1.22]', { 'golang-1.22': {} }],
])('on %s, Go joins the build dependencies %s or gives way', (distro, own, expected) => {
  expect(buildDependencies(buildOf('uses: go', `dependencies: {build: ${own}}`, distro))).toEqual(expected);
});

test.each([
  ['uses: cmak', 'cmake'],
  ['{uses: make, command: make}', 'has both'],
  ['{command: make, with: {check: true}}', '"with" holds the settings of "uses"'],
  [`{uses: make, with: {args: '"open'}}`, 'never closed'],
  ['uses: make], optimize: [speed, size', 'exclude each other'],
])('%s is refused', (step, message) => {
  expect(() => buildOf(step)).toThrow(message);
});

test('a preset refuses a target that it cannot build for', () => {
  expect(() => phases('uses: make', '', 'windowscross')).toThrow('recipe.yml:1: a preset builds for Linux');
  expect(() => phases('uses: perl], cross: true, caches: [')).toThrow('recipe.yml:1: "uses: perl" cannot cross-build');
});
