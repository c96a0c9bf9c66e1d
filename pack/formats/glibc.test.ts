// What every format says of the glibc and the libraries that its files need.
import { expect, test } from 'vitest';
import { debianLibraries } from '../../compile/formats/portable/debian-libraries.ts';
import { pack, relationsIn } from '../../test/harness/packing.ts';
import { stage } from '../../test/harness/staging.ts';
import { disk } from '../runner/disk.ts';
import { foreignRelations } from './deb/foreign-scan.ts';

const START = 'mkdir -p $DESTDIR/usr/bin $DESTDIR/usr/lib;';
/** As a linker for glibc 2.17 leaves it: with a function of libpthread that today's libc has. */
const OLD = `${START}
  echo 'GLIBC_2.17 { global: *; };' >versions
  echo 'void pthread_once(void) {}' | cc -xc - -shared -nostdlib -w -Wl,-soname,libpthread.so.0,--version-script=versions -o libpthread.so
  echo 'void clock_gettime(void) {}' | cc -xc - -shared -nostdlib -w -Wl,-soname,libc.so.6,--version-script=versions -o libc.so
  echo 'void _start(void) { pthread_once(); clock_gettime(); }' | cc -xc - -xnone -nostdlib -w libpthread.so libc.so -o $DESTDIR/usr/bin/a`;
const NEW = `${START} echo 'int main(void) { return 0; }' | cc -xc - -o $DESTDIR/usr/bin/a`;

test.each([
  ['deb', 'libc6 (>= 2.17)'],
  ['rpm', 'libc.so.6(GLIBC_2.17)(64bit)'],
  ['pacman', 'glibc>=2.17'],
  ['eopkg', 'glibc versionFrom=2.17'],
] as const)('a %s needs the glibc that its files do, and the summary says so', async (format, relation) => {
  const { fileOf, log } = await pack(format, '', OLD);
  expect(relationsIn(format, fileOf())).toContain(relation);
  expect(log).toContain('foo runs on glibc 2.17 or later');
});

/** As Go links a position-independent program without cgo. */
const loaded = (flags = '') =>
  `${START} echo 'void _start(void) {}' | cc -xc - -nostdlib -pie -fPIE ${flags} -o $DESTDIR/usr/bin/a`;

test.each([
  ['deb', 'libc6', ''],
  ['rpm', 'glibc', ''],
  ['pacman', 'glibc>=2', ''],
  ['apk', 'so:libc.musl-x86_64.so.1', '-Wl,--dynamic-linker=/lib/ld-musl-x86_64.so.1'],
] as const)('a %s with a program that has a loader and no library needs %s', async (format, relation, flags) => {
  expect(relationsIn(format, (await pack(format, '', loaded(flags))).fileOf())).toContain(relation);
});

test("such a program with glibc's loader is foreign to an apk", async () => {
  expect((await pack('apk', '', loaded())).warnings).toMatchObject([{ name: 'foreign-program' }]);
});

test('a static program needs no glibc, and data no line in the summary', async () => {
  const { fileOf, log } = await pack('pacman', '', `${NEW} -static`);
  expect([relationsIn('pacman', fileOf()), log.at(-1)]).toEqual([[], 'foo needs no glibc']);
  expect((await stage('', `${START} touch $DESTDIR/usr/lib/a`)).log.join()).not.toContain('glibc');
});

const findings = async (keys: string, steps: string) =>
  (await pack('tar', keys, steps)).warnings.map(({ name, message }) => `${name} ${message.split(': ')[0]}`);

test('a file that needs a newer glibc than the recipe names is found, also by a symbol without a version', async () => {
  const library = `${START} echo 'int f(void) { return getrandom(); }' | cc -xc - -shared -nostdlib -w -o $DESTDIR/usr/lib/liba.so`;
  const own = `echo 'int getrandom(void) { return 0; }' | cc -xc - -shared -nostdlib -w -o $DESTDIR/usr/lib/libb.so`;
  expect(await findings('build: {glibc: 2.17}', OLD)).toEqual([]);
  expect(await findings('build: {glibc: 2.30}', NEW)).toEqual(['newer-glibc /usr/bin/a (2.34, for __libc_start_main)']);
  expect(await findings('build: {glibc: 2.17}', library)).toEqual([
    'newer-glibc /usr/lib/liba.so (2.25, for getrandom)',
  ]);
  expect(await findings('build: {glibc: 2.28}', library)).toEqual([]);
  expect(await findings('build: {glibc: 2.17}', `${library}; ${own}`)).toEqual([]);
});

test("a file that needs a newer glibc than the distro's is found, unless the package is portable", async () => {
  const future = OLD.replace('GLIBC_2.17', 'GLIBC_2.99');
  const { warnings } = await pack('deb', 'artifacts: {disable_auto_requires: true}', future);
  expect(warnings).toMatchObject([{ name: 'newer-glibc', message: expect.stringMatching(/a \(2\.99, against 2\./) }]);
  expect(await findings('', future)).toEqual([]);
});

test.each(['2.16', '2', '3.0', '2.17.1', 'latest'])('%s is no glibc to build for', async (release) => {
  await expect(stage(`build:\n  glibc: ${release}`, ':')).rejects.toThrow(/^recipe.yml:5: "glibc": .* from 2.17 on/);
});

/** A program that takes a function with this symbol version from a library with this soname. */
const linking = (soname: string, version: string) => `${START}
  echo '${version} { global: *; };' >versions
  echo 'int f(void) { return 0; }' | cc -xc - -shared -Wl,-soname,${soname},--version-script=versions -o ${soname}
  echo 'int f(void); int main(void) { return f(); }' | cc -xc - -xnone ${soname} -o $DESTDIR/usr/bin/${version}`;

test("a portable rpm requires upstream's symbol versions, and not Debian's", async () => {
  const steps = [linking('libcurl.so.4', 'CURL_OPENSSL_4'), linking('libssl.so.3', 'OPENSSL_3.0.0')].join('\n');
  const required = async (distro?: string) =>
    relationsIn('rpm', (await pack('rpm', '', steps, {}, distro)).fileOf()).filter((one) => /curl|ssl/.test(one));
  const common = ['libcurl.so.4()(64bit)', 'libssl.so.3()(64bit)', 'libssl.so.3(OPENSSL_3.0.0)(64bit)'];
  expect(await required('portable')).toEqual(common);
  expect(await required()).toEqual([...common, 'libcurl.so.4(CURL_OPENSSL_4)(64bit)'].sort());
});

test('a soname that only Debian has is an error in a portable package, unless that or its distro has the library', async () => {
  const names = async (format, steps: string) =>
    (await pack(format, '', steps, {}, 'portable')).warnings.map(({ name, onlyWarns }) => `${name} ${onlyWarns}`);
  const bzip2 = linking('libbz2.so.1.0', 'A');
  expect(await names('rpm', bzip2)).toEqual(['debian-library false']);
  expect(await names('tar', bzip2)).toEqual(['debian-library true']);
  expect(await names('pacman', bzip2)).toEqual([]);
  expect(await names('pacman', linking('libleveldb.so.1d', 'A'))).toContain('debian-library false');
  expect(await names('rpm', `${bzip2}; cp libbz2.so.1.0 $DESTDIR/usr/lib`)).toEqual([]);
});

test("the worker's records give the relations that dpkg-shlibdeps finds", async () => {
  const steps = `${START} printf '#include <iostream>\\nextern "C" int crc32_z(...), acl_free(...);
    int main() { std::cout << std::string(crc32_z() + acl_free(), 1); }' |
    c++ -xc++ - -xnone -l:libz.so.1 -l:libacl.so.1 -o $DESTDIR/usr/bin/a`;
  const { list, staged, fileOf } = await pack('deb', '', steps);
  const programs = list.filter(({ traits }) => traits.dynamic);
  expect(foreignRelations(disk, staged, list, programs).sort()).toEqual(relationsIn('deb', fileOf()));
  const lacking = await stage('', linking('libabsent.so.1', 'A'));
  expect(() => foreignRelations(disk, lacking.staged, lacking.list, lacking.list)).toThrow('needs libabsent.so.1');
});

test("the sonames of Debian 12 are told from Fedora's for the same libraries", () => {
  const pairs = `jbig.so.0 jbig.so.2.1, glut.so.3.12 glut.so.3, inih.so.1 inih.so.0, milter.so.1.0.1 milter.so.1.0,
    hdf5_openmpi.so.103 hdf5.so.310, KF5Mime.so.5abi1 KF5Mime.so.5, tidy.so.5deb1 tidy.so.58, stemmer.so.0d stemmer.so.0,
    lua5.4.so.0 lua-5.4.so, devmapper.so.1.02.1 devmapper.so.1.02, pcre.so.3 pcre.so.1, edit.so.2 edit.so.0,
    tinyxml.so.2.6.2 tinyxml.so.0`
    .split(/,\s+/)
    .map((pair) => pair.split(' ').map((name) => `lib${name}`));
  const entry = { path: '/usr/bin/a', kind: 'file', traits: { dynamic: true, needed: pairs.flat() } };
  expect(debianLibraries().finds(entry, { list: [] })).toBe(pairs.map(([debians]) => debians).join(', '));
});
