import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CLAUSE, COMPILING, heldBy, sbomOf, textOf } from '../../test/harness/held-modules.ts';
import { folderWith, localSystem, shell } from '../../test/harness/jobs.ts';
import { pack } from '../../test/harness/packing.ts';
import { stage } from '../../test/harness/staging.ts';
import { builtUsing, builtUsingCommands } from '../formats/deb/built-using.ts';
import { bundledProvides } from '../formats/rpm/bundled.ts';
import { disk } from '../runner/disk.ts';
import { suppliersOf } from './suppliers.ts';
import { termsOf } from './terms.ts';

test('a Go program has the modules that it imports, from a cache, a vendor folder or a GOPATH', COMPILING, async () => {
  const library = (folder: string, name: string, more = {}) =>
    Object.entries({
      'go.mod': `module example.org/${name}\n`,
      'a.go': `package ${name.toLowerCase()}\n//go:noinline\nfunc A() { println("${name}") }\n`,
      ...more,
    }).map(([file, text]) => [`${folder}/${file}`, text]);
  const main = (...names: string[]) =>
    `package main\n${names.map((one) => `import "example.org/${one}"\n`).join('')}func main() { ${names.map((one) => `${one.toLowerCase()}.A()`).join('; ')} }\n`;
  const { list, root } = await stage(
    'packages: {more: {description: A, files: [/usr/bin/vendored]}, old: {description: A, files: [/usr/bin/old*]}}',
    `export GOMODCACHE=$PWD/../__gomods GOPROXY=file://$PWD/proxy GOSUMDB=off GOFLAGS=-modcacherw CGO_ENABLED=0
    for one in Big:!big idle:idle; do
      to=$PWD/proxy/example.org/\${one#*:}/@v; mkdir -p $to; cp zip/example.org/\${one%:*}@v1.2.0/go.mod $to/v1.2.0.mod
      (cd zip; find example.org/\${one%:*}@v1.2.0 -type f | bsdtar --format zip -cf $to/v1.2.0.zip -T -)
    done
    go build -mod=mod -trimpath -o $DESTDIR/usr/bin/cached .
    cd second; go mod tidy; go mod vendor; mv vendor/example.org/idle/LICENSE vendor/example.org/idle/COPYING
    go build -o $DESTDIR/usr/bin/vendored .
    export GO111MODULE=off GOPATH=$PWD/../path
    go build -trimpath -o $DESTDIR/usr/bin/old example.org/app; go build -o $DESTDIR/usr/bin/older example.org/app`,
    Object.fromEntries([
      ...library('zip/example.org/Big@v1.2.0', 'Big', {
        LICENSE: textOf('Apache-2.0'),
        NOTICE: 'Made by Big',
        'inner/LICENSE': textOf('ISC', 'Inner'),
        'testdata/LICENSE': 'Of a sample',
      }),
      ...library('zip/example.org/idle@v1.2.0', 'idle', { LICENSE: textOf('MIT', 'Idle') }),
      ...library('fork', 'fork', { LICENSE: 'Do as you like on Sundays.' }),
      ...library('part', 'part', { LICENSE: textOf('MIT') }),
      ...library('path/src/example.org/classic', 'classic', { LICENSE: textOf('BSD-2-Clause') }),
      ['path/src/example.org/app/main.go', main('classic')],
      ['path/src/example.org/app/LICENSE', textOf('ISC')],
      ['LICENSE', textOf('MIT')],
      ['main.go', main('Big', 'fork', 'part')],
      ['main_test.go', 'package main\nimport _ "example.org/idle"\n'],
      [
        'go.mod',
        `module example.org/foo\ngo 1.19\nrequire (\n${['Big', 'idle', 'fork', 'part'].map((one) => `example.org/${one} v1.2.0\n`).join('')})
        replace example.org/fork => ./fork\nreplace example.org/part => ./part\n`,
      ],
      ['second/main.go', main('idle')],
      ['second/go.mod', 'module example.org/second\ngo 1.19\nrequire example.org/idle v1.2.0\n'],
    ]),
  );
  expect(heldBy(list)).toEqual([
    'example.org/Big v1.2.0 Apache-2.0',
    expect.stringMatching(/^example.org\/fork undefined LicenseRef-text-\d$/),
    'stdlib',
  ]);
  expect(heldBy(list, 'foo-more')).toEqual(['example.org/idle v1.2.0 MIT', 'stdlib']);
  expect(heldBy(list, 'foo-old')).toEqual(['example.org/classic undefined BSD-2-Clause', 'stdlib']);
  const [own, more] = ['foo', 'foo-more'].map((name) =>
    readFileSync(`${root}/usr/share/doc/${name}/third-party/copyright`, 'utf8'),
  );
  for (const text of [textOf('Apache-2.0').trim(), 'Made by Big', '2020 Inner', 'The Go Authors'])
    expect(own).toContain(text);
  expect(own).not.toMatch(/Idle|Of a sample/);
  expect(more).toContain(': COPYING\n');

  const named = (name: string) => sbomOf(root).filter((one) => one.name === name);
  expect(named('example.org/Big')).toMatchObject([{ license: 'Apache-2.0', note: 'found in /usr/bin/cached' }]);
  expect(new Set(named('stdlib').map(({ license }) => license))).toEqual(new Set(['BSD-3-Clause']));
  const [{ license, licenseTexts }] = named('example.org/fork');
  expect(licenseTexts[license].text).toBe('Do as you like on Sundays.');
});

const crate = (name: string, manifest = '', code = 'pub fn a() { println!("a") }') => [
  [
    `vendor/${name}/Cargo.toml`,
    `[package]\nname = "${name}"\nversion = "1.0.0-rc.1"\nlicense = "MIT/Apache-2.0"\n${manifest}`,
  ],
  [`vendor/${name}/src/lib.rs`, code],
  [`vendor/${name}/LICENSE-MIT`, textOf('MIT', name)],
  [`vendor/${name}/.cargo-checksum.json`, '{"files": {}}'],
];
const table = (heading: string, ...names: string[]) =>
  `[${heading}]\n${names.map((one) => `${one} = "1.0.0-rc.1"\n`).join('')}`;

test('a Rust program has the crates that are linked in, and no others', COMPILING, async () => {
  const { list, root, log } = await stage(
    'packages: {lib: {description: A, files: ["/usr/lib/**"]}, lost: {description: A, files: [/usr/bin/lost]}}',
    `cargo build -q --offline --workspace; cargo test -q --offline --no-run
    install -Ds target/debug/foo $DESTDIR/usr/bin/renamed
    install -D target/debug/libplug_in.so $DESTDIR/usr/lib/$(cc -dumpmachine)/libplug.so
    echo 'fn main() { println!("b") }' | rustc -o $DESTDIR/usr/bin/lost -`,
    Object.fromEntries([
      ...crate('direct-one', table('dependencies', 'indirect')),
      ...['indirect', 'building', 'testing', 'foreign', 'parsing', 'plugged'].flatMap((name) => crate(name)),
      ...crate('deriving', `[lib]\nproc-macro = true\n${table('dependencies', 'parsing')}`, ''),
      ['.cargo/config.toml', '[source.crates-io]\nreplace-with = "v"\n[source.v]\ndirectory = "vendor"\n'],
      [
        'Cargo.toml',
        `[package]\nname = "foo"\nversion = "1.0.0"\nedition = "2021"\n[workspace]\nmembers = ["plug"]\n${table('dependencies', 'direct-one', 'deriving')}
        member = {path = "member"}\n${table('build-dependencies', 'building')}${table('dev-dependencies', 'testing')}
        ${table("target.'cfg(windows)'.dependencies", 'foreign')}`,
      ],
      ['build.rs', 'fn main() {}'],
      ['src/main.rs', 'fn main() { direct_one::a() }'],
      ['member/Cargo.toml', '[package]\nname = "member"\nversion = "1.0.0"\n'],
      ['member/src/lib.rs', ''],
      [
        'plug/Cargo.toml',
        `[package]\nname = "plug-in"\nversion = "1.0.0"\nedition = "2021"\n[lib]\ncrate-type = ["cdylib"]\n${table('dependencies', 'plugged')}`,
      ],
      ['plug/src/lib.rs', '#[no_mangle] pub extern "C" fn b() { plugged::a() }'],
    ]),
  );
  const [direct, indirect, plugged] = ['direct-one', 'indirect', 'plugged'].map(
    (one) => `${one} 1.0.0-rc.1 MIT OR Apache-2.0`,
  );
  expect(heldBy(list)).toEqual([direct, indirect, 'rust-std']);
  expect(heldBy(list, 'foo-lib')).toEqual([plugged, 'rust-std']);
  expect(heldBy(list, 'foo-lost').filter((one) => !one.endsWith('?'))).toEqual(['rust-std']);
  expect(log.filter((line) => line.includes("cargo's target folder"))).toEqual([
    expect.stringContaining('/usr/bin/lost'),
  ]);
  expect(list.flatMap(({ path, traits }) => (traits.modules ? path : []))).toEqual([
    '/usr/share/doc/foo/third-party/copyright',
    expect.stringMatching(/^\/usr\/share\/doc\/foo-lib\/third-party\/\w+-linux-gnu\/copyright$/),
    '/usr/share/doc/foo-lost/third-party/copyright',
  ]);
  expect(sbomOf(root).filter(({ name, isUncertain }) => name === 'indirect' && !isUncertain)).toMatchObject([
    { purl: 'pkg:cargo/indirect@1.0.0-rc.1', license: 'MIT OR Apache-2.0' },
  ]);
});

const CRATES = Object.fromEntries([
  ...crate('direct', table('dependencies', 'indirect')),
  ...crate('indirect'),
  ['vendor/indirect/Cargo.lock', '[[package]]\nname = "its-own"\nversion = "1.0.0"\nsource = "registry+a"\n'],
  ['.cargo/config.toml', '[source.crates-io]\nreplace-with = "v"\n[source.v]\ndirectory = "vendor"\n'],
  [
    'Cargo.toml',
    `[package]\nname = "foo"\nversion = "1.0.0"\nlicense = "ISC"\nedition = "2021"\n${table('dependencies', 'direct')}fork = {path = "fork"}\n`,
  ],
  ['src/main.rs', 'fn main() { direct::a() }'],
  ['fork/Cargo.toml', '[package]\nname = "fork"\nversion = "2.0.0"\n'],
  ['fork/src/lib.rs', ''],
  ['fork/LICENSE', textOf('ISC', 'fork')],
]);
const INSTALL = 'cargo install -q --offline --debug --no-track --path . --root $DESTDIR/usr';
const FORK = 'fork 2.0.0 ISC';
const crates = (terms: string) => ['direct', 'indirect'].map((one) => `${one} 1.0.0-rc.1 ${terms}`);
const perhaps = (all: string[]) => all.map((one) => `${one}?`);
/** Lays the crates out as cargo does with those of a registry, outside the build folder. */
const IN_HOME = `store=$(cd ../..; pwd)/home/registry/src/a; mkdir -p $store; sed -i "s|\\"vendor|\\"$store|" .cargo/config.toml
  echo 'pub fn a() { panic!("a") }' >vendor/direct/src/lib.rs
  for one in direct indirect; do mv vendor/$one $store/$one-1.0.0-rc.1; done`;

test.each([
  ['its target folder', `${INSTALL} --target-dir ../../elsewhere`, perhaps([FORK, ...crates('MIT OR Apache-2.0')])],
  [
    'its target folder and its crates',
    `${IN_HOME}; ${INSTALL} --target-dir ../../elsewhere`,
    [`${FORK}?`, 'direct 1.0.0-rc.1 MIT OR Apache-2.0', 'indirect 1.0.0-rc.1 MIT OR Apache-2.0?'],
  ],
  ['its crates, and their sources are gone', `${IN_HOME}; ${INSTALL}; rm -r $store`, [FORK, ...crates('undefined')]],
  [
    'its target folder, and the sources are gone',
    `${INSTALL}; cargo generate-lockfile -q --offline; rm -r target vendor`,
    perhaps([FORK, ...crates('undefined')]),
  ],
])('a Rust program keeps its crates if the build folder lacks %s', COMPILING, async (_, steps, expected) => {
  const { list, root, log } = await stage('', steps, CRATES);
  // This machine may have crates of its own.
  const held = heldBy(list).filter((one) => /^((in)?direct|fork|foo|its-own|rust-std)( |$)/.test(one));
  expect(held.sort()).toEqual([...expected, 'rust-std'].sort());
  if (expected.join().includes('undefined')) expect(log.join()).toContain('not found: direct indirect');
  else expect(readFileSync(`${root}/usr/share/doc/foo/third-party/copyright`, 'utf8')).toContain('2020 indirect\n');
});

const MODULES = 'usr/lib/node_modules/app/node_modules';
const SITE = 'usr/lib/tool/site-packages';
const SHIPPED = {
  'pyproject.toml': '[project]\nname = "The_Tool"\n',
  'r/usr/lib/node_modules/app/package.json': '{"name": "app", "version": "1.0.0"}',
  [`r/${MODULES}/@a/b/package.json`]: '{"name": "@a/b", "version": "2.0.0-beta-1", "license": "ISC"}',
  [`r/${MODULES}/c/package.json`]: '{"name": "c", "version": "1.0.0", "license": "SEE LICENSE IN terms.txt"}',
  [`r/${MODULES}/c/terms.txt`]: textOf('MIT', 'C'),
  [`r/${MODULES}/c/license.js`]: 'code',
  [`r/${MODULES}/c/test/node_modules/d/package.json`]: '{"name": "d"}',
  [`r/${MODULES}/broken/package.json`]: '{',
  [`r/${SITE}/the_tool-1.dist-info/METADATA`]: 'Name: the-tool\nVersion: 1\n',
  [`r/${SITE}/Py_Thing-2.0rc1.dist-info/METADATA`]: 'Name: Py_Thing\nVersion: 2.0rc1\nLicense: BSD\n',
  [`r/${SITE}/Py_Thing-2.0rc1.dist-info/licenses/LICENSE.txt`]: textOf('BSD-3-Clause', 'Thing'),
};

test.each([
  ['deb', 'doc'],
  ['rpm', 'licenses'],
  ['apk', 'licenses'],
  ['pacman', 'licenses'],
] as const)('a %s has the texts of the modules of Node.js and Python that it ships', async (format, folder) => {
  const { list, fileOf } = await pack(format, 'license: MIT', 'cp -a r $DESTDIR', SHIPPED);
  expect(heldBy(list)).toEqual(['@a/b 2.0.0-beta-1 ISC', 'c 1.0.0 MIT', 'Py_Thing 2.0rc1 BSD-3-Clause']);
  const archive = format === 'deb' ? `dpkg-deb --fsys-tarfile ${fileOf()}` : `cat ${fileOf()}`;
  const notices = shell(`${archive} | bsdtar -xO '*usr/share/${folder}/foo/third-party/copyright'`);
  for (const text of ["SPDX's text of ISC", '2020 C\n', '2020 Thing\n']) expect(notices).toContain(text);
  expect(notices).not.toContain('license.js');
  if (format !== 'rpm') return;
  expect(
    shell(`rpm -qp --licensefiles ${fileOf()}; rpm -qp --provides ${fileOf()} | grep bundled`).trim().split('\n'),
  ).toEqual([
    '/usr/share/licenses/foo/third-party/copyright',
    'bundled(nodejs-@a/b) = 2.0.0~beta_1',
    'bundled(nodejs-c) = 1.0.0',
    'bundled(python3dist(py-thing)) = 2.0~rc1',
  ]);
});

test("the notices give way to a link in the place of the package's folder", async () => {
  const { list } = await stage(
    '',
    'cp -a r $DESTDIR; cd $DESTDIR; mkdir -p usr/share/doc; ln -s bar usr/share/doc/foo',
    SHIPPED,
  );
  expect(list.find(({ traits }) => traits.modules).path).toBe('/usr/share/licenses/foo/third-party/copyright');
});

const DEBIAN = 'Format: x\n\nFiles: *\nLicense: Apache-2.0\n\nFiles: debian/*\nLicense: GPL-2+\n';

test.each([
  [{ LICENSE: textOf('JSON') }, undefined, ['JSON']],
  [{ LICENSE: textOf('MIT') + textOf('BSD-3-Clause') }, undefined, ['BSD-3-Clause', 'MIT']],
  [{ LICENSE: textOf('ISC').replaceAll(/\bISC\b/g, 'THE AUTHOR') + textOf('MIT') }, undefined, ['MIT', 'ISC']],
  [{ LICENSE: textOf('Apache-2.0') + CLAUSE }, undefined, ['Apache-2.0', 'text of LICENSE']],
  [{ COPYING: textOf('GPL-2.0'), NOTICE: 'a' }, undefined, ['GPL-2.0-only']],
  [{ LICENSE: Buffer.from(`\uFEFF${textOf('ISC').replaceAll('\n', '\r\n')}`, 'utf16le') }, undefined, ['ISC']],
  [{ copyright: DEBIAN }, undefined, ['Apache-2.0']],
  [{}, 'BSD', ['text of what its metadata says']],
  [{ 'a/LICENSE': textOf('MIT') }, undefined, []],
])('no licence is invented: %#', (files, declared, expected) => {
  const { licences } = termsOf(disk, { type: 'golang', name: 'a', folder: folderWith(files), declared }, undefined);
  expect(licences.map((one) => (typeof one === 'string' ? one : `text of ${one.name}`))).toEqual(expected);
});

test("a deb names the sources of the distro's code, and a rebuild asks for their versions again", async () => {
  const [archive, stray] = [disk.resolve(shell('cc -print-file-name=libc_nonshared.a').trim()), folderWith()];
  const supplied = await suppliersOf(localSystem(), [archive, stray]);
  expect([...supplied.keys()]).toEqual([archive]);
  const { supplier, licenceFiles } = supplied.get(archive);
  expect(licenceFiles).toEqual(['/usr/share/doc/libc6-dev/copyright']);
  const relation = `glibc (= ${shell("dpkg-query -W -f '${source:Version}' libc-bin")})`;
  const listWith = (license: string) => [{ package: 'foo', traits: { modules: [{ supplier, license }, { license }] } }];
  const pkg = { name: 'foo' };
  expect(builtUsing(pkg, listWith('MIT'))).toEqual({ 'Static-Built-Using': relation });
  expect(builtUsing({ ...pkg, isNoarch: true }, listWith('MIT'))).toEqual({});
  const commands = builtUsingCommands(pkg, listWith('MPL-2.0')).join('\n');
  expect(shell(`mkdir debian; ${commands}; cat debian/foo.substvars`, stray)).toBe(
    `misc:Built-Using=${relation}\nmisc:Static-Built-Using=${relation}\n`,
  );
});

test("an rpm calls nothing bundled that is the distro's own", () => {
  const modules = [
    { type: 'golang', name: 'example.org/a', version: 'v0.0.0-20230201181013-d72178a18687' },
    { type: 'golang', name: 'example.org/b', supplier: { format: 'deb' } },
    { type: 'cargo', name: 'c', version: '1.0.0', supplier: { format: 'rpm' } },
    { type: 'golang', name: 'stdlib', version: 'v1.22', isStandard: true },
    { type: 'npm', name: 'd', version: '1 %{evil}' },
  ];
  expect(bundledProvides(modules)).toEqual([
    'bundled(golang(example.org/a)) = 0.0.0~20230201181013_d72178a18687',
    'bundled(golang(example.org/b))',
    'bundled(nodejs-d)',
  ]);
});
