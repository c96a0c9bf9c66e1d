import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CLAUSE, COMPILING, heldBy, sbomOf, textOf } from '../../test/harness/held-modules.ts';
import { stage } from '../../test/harness/staging.ts';
import { builtUsing } from '../formats/deb/built-using.ts';
import { bundledProvides } from '../formats/rpm/bundled.ts';
import { imageDocument, packagesDocument } from '../sbom/documents.ts';
import { modulesIn } from '../staging/file-list.ts';

const npmModule = (name: string, code: string, more = {}, parent = 'node_modules') => ({
  [`${parent}/${name}/package.json`]: JSON.stringify({ name, version: '1.0.0', license: 'MIT', ...more }),
  [`${parent}/${name}/index.js`]: code,
  [`${parent}/${name}/LICENSE`]: textOf('MIT', name),
});
const ranges = (...names: string[]) => Object.fromEntries(names.map((name) => [name, '1']));
const BUNDLED = {
  'package.json': JSON.stringify({
    name: 'app',
    dependencies: ranges('direct', 'unused', '@types/direct'),
    devDependencies: ranges('@dev/merged', 'esbuild', 'plugin', 'tester', 'typed'),
  }),
  'src/main.ts': `import type { A } from 'typed'; import a from 'direct'; import b from '@dev/merged/index.js'; console.log(a, b, '${CLAUSE}')`,
  'src/main.test.ts': "import 'tester'",
  'build.mjs': "import 'esbuild'; import 'plugin'",
  ...npmModule('direct', "module.exports = require('inner')", { dependencies: ranges('inner') }),
  ...npmModule('inner', 'module.exports = 1', { version: '2.0.0' }, 'node_modules/direct/node_modules'),
  ...Object.assign(
    {},
    ...['@dev/merged', '@types/direct', 'esbuild', 'inner', 'plugin', 'tester', 'typed', 'unused'].map((name) =>
      npmModule(name, 'module.exports = 2'),
    ),
  ),
};
const BUNDLE = `${process.cwd()}/node_modules/.bin/esbuild src/main.ts --bundle --minify --log-level=error --outfile=dist/app.js`;
const SHIP = 'install -D dist/app.js $DESTDIR/opt/app/renamed.js';
const MERGED = ['@dev/merged 1.0.0 MIT', 'direct 1.0.0 MIT', 'inner 2.0.0 MIT'];
const REACHED = [...MERGED, 'unused 1.0.0 MIT'].map((one) => `${one}?`);
const PARTLY_MAPPED = `${BUNDLE} --sourcemap; ${SHIP}; echo 'run()' | tee dist/more.js >$DESTDIR/opt/app/more.js`;
const PARTLY_KNOWN = [...MERGED, 'unused 1.0.0 MIT?'];

test.each([
  ['without a source map', `${BUNDLE}; ${SHIP}`, REACHED],
  ['as a command', `${BUNDLE} '--banner:js=#!/usr/bin/env node'; install -D dist/app.js $DESTDIR/usr/bin/app`, REACHED],
  ['with a map that stays behind', `${BUNDLE} --sourcemap; ${SHIP}`, MERGED],
  ['with a map inside', `${BUNDLE} --sourcemap=inline; ${SHIP}`, MERGED],
  ['with a map beside it', `${BUNDLE} --sourcemap --outfile=$DESTDIR/opt/app/app.js`, MERGED],
  ['with a map of the minifier alone', `${BUNDLE}; echo '{"sources": ["a.js"]}' >dist/app.js.map; ${SHIP}`, REACHED],
  ['beside one without a map', PARTLY_MAPPED, PARTLY_KNOWN],
  [
    "beside one with a minifier's map",
    `${PARTLY_MAPPED}; echo '{"sources": ["a.js"]}' >dist/more.js.map`,
    PARTLY_KNOWN,
  ],
  [
    'whose map fits the modules of two projects',
    `${BUNDLE} --sourcemap; ${SHIP}; mkdir -p web/node_modules; echo {} >web/package.json
    cp -r node_modules/direct node_modules/@dev web/node_modules; sed -i s/1.0.0/3.0.0/ web/node_modules/direct/package.json`,
    ['@dev/merged 1.0.0 MIT', 'direct 1.0.0 MIT?', 'direct 3.0.0 MIT?', 'inner 2.0.0 MIT'],
  ],
  ['that is not packaged', `${BUNDLE}; install -D package.json $DESTDIR/opt/app/data`, []],
  ['of a project that has no bundler', `${BUNDLE}; rm -r node_modules/esbuild; ${SHIP}`, []],
])('a script %s has the modules that may be merged into it', async (_, steps, expected) => {
  const { list, root } = await stage('', steps, BUNDLED);
  expect(heldBy(list)).toEqual(expected);
  if (expected.length === 0) return;
  expect(readFileSync(`${root}/usr/share/doc/foo/third-party/copyright`, 'utf8')).toContain('2020 @dev/merged\n');
  expect(sbomOf(root).map(({ purl }) => purl)).toContain('pkg:npm/inner@2.0.0');
});

test('a module that may be merged in keeps its licence, and nothing says that the package holds it', async () => {
  const { list, root } = await stage('', `${PARTLY_MAPPED}; cp -r --parents node_modules/typed $DESTDIR/opt/app`, {
    ...BUNDLED,
    'src/other.ts': "import 'typed'",
  });
  const held = ['@dev/merged', 'direct', 'inner', 'typed'];
  const notices = readFileSync(`${root}/usr/share/doc/foo/third-party/copyright`, 'utf8');
  expect(notices).toContain('2020 unused\n');
  expect(notices.match(/(?<=^Module: npm )\S+(?=.*\n.*\nHeld: perhaps)/gm)).toEqual(['unused']);
  const provided = bundledProvides(modulesIn(list, 'foo'));
  expect(provided.map((one) => /nodejs-(.*)\)/.exec(one)?.[1])).toEqual(held);

  const [subject, modules] = [{ name: 'foo', time: 0 }, sbomOf(root)];
  const environment = { packages: [], modules };
  const binary = { name: 'foo', version: '1', file: {}, files: [], modules };
  for (const text of [
    [...imageDocument({ subject }, environment)].join(''),
    [
      ...packagesDocument(
        { subject, type: 'deb', vendor: 'debian', sources: [] },
        { binaries: [binary], modules: [], environment },
      ),
    ].join(''),
  ]) {
    const { packages, relationships } = JSON.parse(text);
    const related = (type: string) =>
      relationships
        .filter((one) => one.relationshipType === type)
        .map((one) => packages.find(({ SPDXID }) => SPDXID === one.relatedSpdxElement).name);
    expect([related('CONTAINS').sort(), related('OTHER')]).toEqual([held, ['unused']]);
  }
});

test("a deb keeps the sources of the distro's module that it may hold, and does not say that it holds it", () => {
  const supplier = { format: 'deb', name: 'node-a', source: 'a', version: '1' };
  const list = [{ package: 'foo', traits: { modules: [{ supplier, license: 'GPL-3.0-only', isUncertain: true }] } }];
  expect(builtUsing({ name: 'foo' }, list)).toEqual({ 'Built-Using': 'a (= 1)' });
});

test('a Go program has the modules of a script that it embeds', COMPILING, async () => {
  const { list } = await stage(
    'packages: {plain: {description: A, files: [/usr/bin/plain]}}',
    `${BUNDLE} --sourcemap; CGO_ENABLED=0 go build -o $DESTDIR/usr/bin/ . ./plain`,
    {
      ...BUNDLED,
      'go.mod': 'module example.org/foo\ngo 1.19\n',
      'main.go':
        'package main\nimport _ "embed"\n//go:embed dist/app.js\nvar page string\nfunc main() { println(page) }\n',
      'plain/main.go': 'package main\nfunc main() {}\n',
    },
  );
  expect([heldBy(list), heldBy(list, 'foo-plain')]).toEqual([['stdlib', ...MERGED], ['stdlib']]);
});
