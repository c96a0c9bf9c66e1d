/** From files to the relations in each format's packages. */
import { describe, expect, test } from 'vitest';
import { shell } from '../../test/harness/jobs.ts';
import { pack, relationsIn } from '../../test/harness/packing.ts';
import { packageOfModule } from './modules.ts';

const FORMATS = ['deb', 'rpm', 'apk', 'pacman', 'eopkg'] as const;
const START = `mkdir -p $DESTDIR; cd $DESTDIR
  text() { mkdir -p "\${1%/*}"; printf "$2" >"$1"; }
  script() { text "$1" "#!$2\\n"; chmod +x "$1"; }
  library() { file=$1 name=$2; shift 2; mkdir -p "\${file%/*}"; ld -shared ../build/empty.o -soname $name -o $file "$@"; }
  empty() { cc -c -xc /dev/null -o ../build/empty.o; }
`;

async function needsOf(format, step: string, keys = '', name = 'foo'): Promise<string> {
  const { fileOf } = await pack(format, keys, START + step);
  // Every ELF file has this need.
  return relationsIn(format, fileOf(name))
    .filter((one) => one !== 'rtld(GNU_HASH)')
    .join(', ');
}

type Row = [what: string, step: string, relations: Record<(typeof FORMATS)[number], string>];

const TIED = {
  deb: 'python3 (<< 3.12), python3 (>= 3.11~), python3:any',
  rpm: 'python(abi) = 3.11',
  apk: 'python3~3.11',
  pacman: 'python<3.12, python>=3.11',
  eopkg: 'python3 versionFrom=3.11 versionTo=3.11.999',
};
const NONE = { deb: '', rpm: '', apk: '', pacman: '', eopkg: '' };

describe.each<Row>([
  [
    'commands bring their interpreters, and helpers and documents do not',
    `script usr/share/foo/tool '/usr/bin/env -S -u PYTHONPATH python3 -u'; script usr/bin/a '/usr/bin/perl -w'; ln -s ../share/foo/tool usr/bin
    script usr/bin/b '/usr/bin/env node'; script usr/bin/c /usr/bin/ruby; script usr/bin/d /bin/sh
    script opt/foo/deep/helper '/usr/bin/env lua'; script usr/share/doc/foo/example /usr/bin/zsh`,
    {
      deb: 'nodejs, perl:any, python3:any, ruby',
      rpm: '/bin/sh, /usr/bin/env, /usr/bin/node, /usr/bin/perl, /usr/bin/python3, /usr/bin/ruby',
      apk: '/bin/sh, cmd:node, cmd:perl, cmd:python3, cmd:ruby',
      pacman: 'nodejs, perl, python, ruby',
      eopkg: 'nodejs, perl, python3, ruby',
    },
  ],
  [
    'modules in /opt and in private folders need Python',
    'text opt/app/plugin/__init__.py; text usr/share/app/a.py; text usr/lib/app/a.py',
    { deb: 'python3:any', rpm: '/usr/bin/python3', apk: 'python3', pacman: 'python', eopkg: 'python3' },
  ],
  [
    'a virtual environment is tied to its release',
    `text opt/app/lib/python3.11/site-packages/a.py; text opt/app/pyvenv.cfg 'home = /usr/bin'
    mkdir opt/app/bin; ln -s /usr/bin/python3 opt/app/bin`,
    TIED,
  ],
  ['so is an extension in a private folder', 'empty; library usr/lib/app/a.cpython-311-x86_64-linux-gnu.so a', TIED],
  [
    'a gem needs Ruby',
    'text usr/share/gems/specifications/a-1.gemspec',
    { deb: 'ruby', rpm: '/usr/bin/ruby', apk: 'ruby', pacman: 'ruby', eopkg: 'ruby' },
  ],
  [
    'a gem in the folder of one release of Ruby is tied to that',
    'text usr/lib/ruby/gems/3.4.0/specifications/a-1.gemspec',
    {
      deb: 'libruby3.4, ruby',
      rpm: '/usr/bin/ruby, ruby(abi) = 3.4.0',
      apk: 'ruby~3.4',
      pacman: 'ruby<3.5, ruby>=3.4',
      eopkg: 'ruby versionFrom=3.4 versionTo=3.4.999',
    },
  ],
  ['the gems of an application add nothing', 'text opt/app/lib/ruby/gems/3.4.0/specifications/a-1.gemspec', NONE],
  [
    'a bundled Python, and sources that nothing imports, add nothing',
    `text opt/app/lib/python3.11/os.py; text opt/app/lib/python3.11/site-packages/a.py; text opt/app/main.py
    text opt/app/bin/python3; script opt/app/bin/tool /opt/app/bin/python3; mkdir -p usr/bin; ln -s /opt/app/bin/tool usr/bin
    text usr/share/foo/examples/a.py; text usr/share/gdb/a.py`,
    NONE,
  ],
  [
    'the requirements of Perl and Python arrive',
    `text usr/share/perl5/vendor_perl/A.pm; text opt/app/METADATA
    printf '%s\\t%s\\t%s\\t%s\\n' >../tinsmith-requirements \\
      /usr/share/perl5/vendor_perl/A.pm File::Spec 'perl(File::Spec)' "$(perl -MFile::Spec -e 'print $INC{"File/Spec.pm"}')" \\
      /usr/share/perl5/vendor_perl/A.pm Dpkg::Deps 'perl(Dpkg::Deps)' /usr/share/perl5/Dpkg/Deps.pm \\
      /opt/app/METADATA 'Frob>=1' 'python3dist(frob)' ''`,
    {
      deb: 'libdpkg-perl, perl:any',
      rpm: '/usr/bin/perl, perl(Dpkg::Deps), perl(File::Spec), python3dist(frob)',
      apk: 'perl, perl-dpkg, py3-frob',
      pacman: 'perl, perl-dpkg, python-frob',
      eopkg: 'perl, perl-dpkg, python-frob',
    },
  ],
  [
    "a library of the distro's is needed, and a private one, another machine's or that of a sibling file is not",
    `empty; library ../build/libz.so libz.so.1; library ../build/libgone.so libgone.so.1
    library opt/app/libzstd.so.1 libzstd.so.1; library opt/app/a.so a.so ../build/libz.so opt/app/libzstd.so.1 -rpath /opt/app
    library opt/app/arm.node arm.node ../build/libgone.so; printf '\\026' | dd of=opt/app/arm.node bs=1 seek=18 conv=notrunc status=none`,
    { deb: /^zlib1g \(>= \S+\)$/, rpm: 'libz.so.1()(64bit)', apk: 'so:libz.so.1', pacman: 'zlib', eopkg: 'zlib' },
  ],
])('%s', (_, step, relations) =>
  test.each(FORMATS)('in %s', async (format) => {
    // The scripts that compile bytecode need these.
    const found = (await needsOf(format, step))
      .split(', ')
      .filter((one) => one !== 'coreutils' && (one !== '/bin/sh' || `${relations[format]}`.includes(one)));
    expect(found.join(', ')).toEqual(
      typeof relations[format] === 'string' ? relations[format] : expect.stringMatching(relations[format]),
    );
  }),
);

const LIBRARY = (
  folder: string,
) => `empty; library ${folder}/libfrob.so.1.2 libfrob.so.1; ln -s libfrob.so.1.2 ${folder}/libfrob.so.1
  ln -s libfrob.so.1 ${folder}/libfrob.so; library opt/foo/libhidden.so.1 libhidden.so.1
  text ${folder}/pkgconfig/frob.pc 'major=2\\nVersion: \${major}.1 # stable\\nRequires: zlib>=1.2, other\\nRequires.private: last < 3\\n'`;

test.each([
  ['deb', 'dev', ['libfrob 1 foo (>= 1)'], 'foo (= 1-debian12u1)'],
  [
    'rpm',
    'devel',
    ['libfrob.so.1()(64bit)', 'pkgconfig(frob) = 2.1'],
    '/usr/bin/pkg-config, foo(ISA) = 1-1.el9, pkgconfig(last) < 3, pkgconfig(other), pkgconfig(zlib) >= 1.2',
  ],
  ['apk', 'dev', ['pc:frob=2.1', 'so:libfrob.so.1=1.2'], 'foo=1-r1, pc:last, pc:other, pc:zlib>=1.2, pkgconfig'],
  ['pacman', 'devel', ['libfrob.so=1-64'], 'foo=1-1'],
  ['eopkg', 'devel', ['frob version=2.1'], 'foo release=1'],
])('a %s offers its public library, and its -%s needs what the .pc file names', async (format, dev, offers, needs) => {
  const { fileOf } = await pack(format, 'split: [dev]', START + LIBRARY(format === 'rpm' ? 'usr/lib64' : 'usr/lib'));
  const offering = format === 'deb' ? ['foo'] : ['foo', `foo-${dev}`];
  const offered = offering
    .flatMap((name) => relationsIn(format, fileOf(name), 'offers'))
    .filter((one) => !one.startsWith('foo'));
  expect(offered.sort()).toEqual(offers);
  expect(
    relationsIn(format, fileOf(`foo-${dev}`))
      .join(', ')
      .replace(/foo\(.*?\)/, 'foo(ISA)'),
  ).toBe(needs);
});

test.each(FORMATS)('a %s gets nothing for data, or with "disable_auto_requires"', async (format) => {
  for (const keys of ['{installed: {/usr/bin/a: {auto_requires: false}}}', '{disable_auto_requires: true}'])
    expect(await needsOf(format, 'script usr/bin/a /usr/bin/perl', `artifacts: ${keys}`)).toBe('');
});

test.each(['deb', 'rpm'])(
  "in a %s, a private copy to which nothing leads a program does not stand in for the distro's",
  async (format) => {
    const step =
      'empty; library opt/one/libz.so.1 libz.so.1; mkdir opt/two; ld -pie ../build/empty.o opt/one/libz.so.1 -e 0 -o opt/two/zipper';
    expect(await needsOf(format, step)).toMatch(/^libc6, zlib1g|^glibc, libz.so.1/);
  },
);

test.each([
  ['python3dist(pyyaml)', 'python3-yaml', ['py3-yaml'], []],
  ['python3dist(pyyaml)', 'py3-yaml', [], ['py3-yaml']],
  ['perl(JSON::XS)', undefined, [], ['perl-json-xs']],
  ['perl(LWP::UserAgent)', 'libwww-perl', [], ['perl-libwww']],
  ['perl(File::Spec)', 'perl-base', [], ['perl']],
  ['rubygem(rake)', 'rake', [], ['ruby-rake']],
])('%s from %s, where the recipe lists %j, adds %j to an apk', (capability, provider, listed, added) =>
  expect(packageOfModule({ text: /\((.*)\)/.exec(capability)[1], capability, provider }, 'py3-', listed)).toEqual(
    added,
  ),
);

test.each([
  ['deb', 'usr/lib', 'libfrobs (= 1-debian12u1)'],
  ['rpm', 'usr/lib64', 'libfrobs(ISA) = 1-1.el9'],
])('in a %s, a tool stays the main package, which those who develop do not need', async (format, folder, pin) => {
  const { fileOf } = await pack(
    format,
    'split: [lib, dev]\npackages: {lib: {name: libfrobs}, dev: {name: libfrob-dev}}',
    `${START}${LIBRARY(folder)}; mkdir usr/bin; ld -pie -e 0 ../build/empty.o ${folder}/libfrob.so.1 -o usr/bin/frob`,
  );
  const own = (name) =>
    relationsIn(format, fileOf(name))
      .filter((one) => /^(foo|libfrobs)/.test(one))
      .map((one) => one.replace(/(?<=\w)\(.*?\)/, '(ISA)'));
  expect(['foo', 'libfrob-dev', 'libfrobs'].map(own)).toEqual([[pin], [pin], []]);
});

test.each([
  [
    'deb',
    'dpkg-deb --field $file Section Multi-Arch Pre-Depends Depends Suggests Breaks',
    ['Section: utils', 'Multi-Arch: foreign', 'Breaks: old-tool (<< 2)', 'Suggests: less', 'Pre-Depends: early'],
    ['Section: utils', 'Pre-Depends: adduser', 'Depends: late'],
  ],
  [
    'rpm',
    `rpm -qp --qf 'Group: %{GROUP}\\n[%{REQUIREFLAGS:deptype}: %{REQUIRENEVRS}\\n][Suggests: %{SUGGESTNEVRS}\\n][Conflicts: %{CONFLICTNEVRS}\\n]' $file`,
    ['Group: utils', 'Conflicts: old-tool < 2', 'Suggests: less', 'pre,post,preun,postun: early'],
    ['Group: utils', 'pre,post,preun,postun: adduser', 'manual: late'],
  ],
])('sections, breaks, suggestions and the needs of scripts arrive in a %s', async (format, query, ...expected) => {
  const { fileOf } = await pack(
    format,
    `section: utils
multi_arch: foreign
breaks: {old-tool: {version: "< 2"}}
dependencies: {runtime: [early], suggests: [less]}
scripts: {preinstall: early}
packages:
  more: {name: other-name, description: More, dependencies: {runtime: [late], scripts: [adduser]}, scripts: {preinstall: ":"}}`,
    '',
  );
  expect(['foo', 'other-name'].map((name) => shell(`file=${fileOf(name)}; ${query}`).split('\n'))).toEqual(
    expected.map((lines) => expect.arrayContaining(lines)),
  );
});
