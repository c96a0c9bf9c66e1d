/** What is read of a package, judged by what it was made from and by the distros' own tools. */
import { inflateRawSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { DEFLATED } from '../../test/fixtures/apk3.ts';
import { dpkgDeb } from '../../test/fixtures/dpkg-deb.ts';
import { fuzz } from '../../test/harness/fuzz.ts';
import { folderWith, localSystem, NOT_UTF8, shell } from '../../test/harness/jobs.ts';
import { pack, relationsIn } from '../../test/harness/packing.ts';
import { hashOf } from '../files/file-system.ts';
import { fileOf, tarOf } from '../files/tar.ts';
import { disk } from '../runner/disk.ts';
import { changesBetween } from './changes.ts';
import { describeContents } from './describe.ts';
import { packagesBelow, readContents } from './read.ts';
import { modeText, ownerText } from './text.ts';

const read = (path: string) => readContents(localSystem(), path);
const sha256 = (text: string) => hashOf('sha256', [Buffer.from(text)]);
const valuesOf = (fields, wanted: string) => fields.flatMap(([key, value]) => (key === wanted ? value : [])).sort();
/** All that a terminal obeys, but for a line's end and a tab. */
const CONTROL = /(?![\n\t])[\p{Cc}\p{Cf}\p{Cs}]/u;

const KEYS = `license: MIT
dependencies: {runtime: [bash]}
scripts: {postinstall: echo welcome}
artifacts:
  users: [{name: keeper, uid: 321}]
  installed:
    /usr/bin/owned: {user: keeper, group: daemon}
    /usr/bin/capable: {linux_capabilities: [{name: cap_net_raw, effective: true, permitted: true}]}`;
const LONG = `usr/share/foo/${'long é '.repeat(20)}name`;
const STEPS = `cd "$DESTDIR" 2>/dev/null || { mkdir "$DESTDIR"; cd "$DESTDIR"; }
mkdir -p usr/bin usr/lib usr/share/foo etc
for name in owned capable rooted; do echo '#!/bin/sh' >usr/bin/$name; done
chmod 755 usr/bin/capable; chmod 6755 usr/bin/owned; chmod 4755 usr/bin/rooted
echo setting >etc/foo.conf; echo text >'${LONG}'; ln '${LONG}' usr/share/foo/twin; : >usr/share/foo/empty
ln -s '/${LONG}' usr/share/foo/link
echo 'int puts(char *); int greet(void) { return puts("a"); }' | cc -xc - -shared -fPIC -Wl,-soname,libfoo.so.1 -o usr/lib/libfoo.so.1`;

describe.each([
  ['deb', 'Depends'],
  ['rpm', 'Requires'],
  ['apk', 'depend'],
  ['pacman', 'depend'],
  ['eopkg', 'RuntimeDependencies'],
])('our own %s', (format, needs) => {
  // An apk takes no library for glibc.
  const sample = async (steps = STEPS) =>
    (
      await pack(
        format,
        format === 'eopkg' ? KEYS.replace(/scripts.*\n/, '') : KEYS,
        format === 'apk' ? steps.replace('-shared', '-shared -nostdlib') : steps,
      )
    ).fileOf();

  test('is read as it gets installed', async () => {
    const file = await sample();
    const system = localSystem();
    const contents = await readContents(system, file);
    expect(disk.list(system.scratch)).toEqual([]);
    expect(JSON.parse(JSON.stringify(contents))).toEqual(contents);
    expect(contents).toMatchObject({ format, name: 'foo', size: disk.status(file).size });
    expect(contents.version).toBe({ deb: '1-debian12u1', rpm: '1-1.el9', apk: '1-r1' }[format] ?? '1-1');
    expect(valuesOf(contents.relations, needs)).toEqual([...new Set(relationsIn(format, file))]);
    const text = { kind: 'file', mode: 0o644, size: 5, hash: sha256('text\n') };
    expect(Object.fromEntries(contents.files.map((one) => [one.path, one]))).toMatchObject({
      '/usr/bin/owned': { mode: 0o6755, user: 'keeper', group: 'daemon' },
      '/usr/bin/rooted': { mode: 0o4755, user: 'root', group: 'root' },
      '/usr/bin/capable': { mode: 0o755, capabilities: 'cap_net_raw=ep' },
      '/etc/foo.conf': format === 'apk' ? {} : { mark: 'config' },
      [`/${LONG}`]: text,
      '/usr/share/foo/twin': text,
      '/usr/share/foo/empty': { hash: sha256('') },
      '/usr/share/foo/link': { kind: 'link', target: expect.stringContaining('long é name') },
    });
    expect(contents.libraries).toMatchObject([{ soname: 'libfoo.so.1', symbols: ['greet'] }]);
    expect(Boolean(contents.glibc)).toBe(format !== 'apk');
    expect(describeContents(contents).includes('echo welcome')).toBe(format !== 'eopkg');
  });

  test('shows a lost symbol and a new set-id file', async () => {
    const [older, newer] = [await sample(STEPS.replace('6755', '755')), await sample(STEPS.replace('greet', 'wave'))];
    expect(changesBetween([await read(older)], [await read(newer)]).dangers).toMatchObject([
      { name: 'lost-symbol', package: 'foo', message: expect.stringContaining('lost greet') },
      {
        name: 'new-setuid',
        path: '/usr/bin/owned',
        message: expect.stringContaining('setuid keeper and setgid daemon'),
      },
    ]);
  });

  test('is refused by its name if it is damaged, or else is the package that it was', async () => {
    const file = await sample();
    const { files } = await read(file);
    const path = `${folderWith()}/damaged`;
    const inputs: Buffer[] = [];
    fuzz([disk.read(file)], (input) => inputs.push(input));
    for (const input of inputs) {
      disk.write(path, [input]);
      const outcome = await read(path).catch((error) => error);
      if (!(outcome instanceof Error)) expect(outcome.files).toEqual(files);
      else {
        expect(outcome.message).toMatch(/^\S+\/damaged (is damaged|cannot be read): .+$/);
        expect([TypeError, RangeError]).not.toContain(outcome.cause.constructor);
      }
    }
  });
});

test("an apk's link that replaces a folder has the target that its script gives it", async () => {
  const steps = `mkdir -p $DESTDIR/opt/new; echo a >$DESTDIR/opt/new/a; ln -s new "$DESTDIR/opt/it's old"`;
  const { fileOf } = await pack('apk', `upgrade: {relinked: ["/opt/it's old"]}`, steps);
  expect(shell(`tar -tvf ${fileOf()}`)).toContain('-> /nonexistent');
  expect((await read(fileOf())).files.find(({ kind }) => kind === 'link').target).toBe('new');
});

test.each(['none', 'gzip', 'xz', 'zstd'])('a deb from dpkg-deb with the method %s', async (method) => {
  const file = dpkgDeb(`-Z${method}`);
  const contents = await read(file);
  expect(contents).toMatchObject({
    ...{ name: 'other', version: '2:1.0-3', architecture: 'all', installedSize: 7 },
    relations: ['a (>= 1)', 'b | c'].map((one) => ['Depends', one]),
    fields: expect.arrayContaining([['Description', 'Short\nLong\n\nMore']]),
  });
  const root = folderWith();
  const listed = shell(`dpkg-deb --fsys-tarfile ${file} | tar -xp; find . -mindepth 1 -printf '%M /%P %l\\n'`, root);
  expect(contents.files.map((one) => `${modeText(one)} ${one.path} ${one.target ?? ''}`).sort()).toEqual(
    listed.match(/.+/g).sort(),
  );
  for (const { path, hash } of contents.files.filter(({ kind }) => kind === 'file'))
    expect(hash).toBe(hashOf('sha256', disk.chunks(root + path)));
  expect(contents.files.filter(({ mark }) => mark)).toMatchObject([{ path: '/etc/a b' }]);
});

test.each([
  ['bzip2', 'bz2'],
  ['xz --format=lzma', 'lzma'],
])('an old deb that %s has compressed', async (program, suffix) => {
  const [file, folder] = [dpkgDeb(), folderWith()];
  shell(`ar x ${file}; ${program} data.tar; ar rc a.deb debian-binary control.tar data.tar.${suffix}`, folder);
  expect((await read(`${folder}/a.deb`)).files).toEqual((await read(file)).files);
});

const SPEC = `Name: other
Epoch: 2
Version: 1.0
Release: 3
Summary: Short
License: MIT
BuildArch: noarch
Requires: a >= 1, (b or c)
Recommends: d < 2
Obsoletes: e <= 3
%description
Long
%install
mkdir -p %{buildroot}/opt/a; cd %{buildroot}/opt/a
echo one >first; ln first second; ln first third; : >empty; ln empty void; echo two >conf; ln -s first link
%pre
echo before
%post -p /sbin/ldconfig
%triggerun -- f < 2, g
echo triggered
%filetriggerin -p <lua> -- /opt/b
print(1)
%files
%dir %attr(2750,keeper,daemon) /opt/a
%attr(4755,root,root) /opt/a/first
%attr(4755,root,root) /opt/a/second
%attr(4755,root,root) /opt/a/third
%config %caps(cap_kill,cap_chown+p) /opt/a/conf
%ghost %attr(600,root,root) /opt/a/log
/opt/a/empty
/opt/a/void
/opt/a/link
`;

function rpmbuild(payload: string): string {
  const folder = folderWith({ 'a.spec': SPEC });
  const defines = [`_topdir ${folder}`, `_binary_payload ${payload}`, '_rpmfilename a.rpm'];
  shell(`rpmbuild -ba ${defines.map((one) => `--define '${one}'`).join(' ')} a.spec`, folder);
  return `${folder}/RPMS/a.rpm`;
}

test.each(['w.ufdio', 'w1.gzdio', 'w1.bzdio', 'w1.lzdio', 'w1.xzdio', 'w1.zstdio'])(
  'an rpm from rpmbuild with the payload %s',
  async (payload) => {
    const file = rpmbuild(payload);
    const contents = await read(file);
    expect(contents).toMatchObject({ name: 'other', version: '2:1.0-3', architecture: 'noarch', installedSize: 8 });
    const query = '[%{FILEMODES:perms} %{FILEUSERNAME}:%{FILEGROUPNAME} %{FILENAMES} %{FILEDIGESTS}%{FILELINKTOS}\\n]';
    expect(
      contents.files.map((one) => `${modeText(one)} ${ownerText(one)} ${one.path} ${one.hash ?? one.target ?? ''}`),
    ).toEqual(shell(`rpm -qp --qf '${query}' ${file}`).match(/.+/g));
    for (const kind of ['Requires', 'Recommends', 'Obsoletes', 'Provides'])
      expect(valuesOf(contents.relations, kind)).toEqual(
        [...new Set(shell(`rpm -qp --${kind.toLowerCase()} ${file}`).match(/^(?!rpmlib).+/gm))].sort(),
      );
    expect(contents.files.filter(({ mark }) => mark)).toMatchObject([
      { mark: 'config', capabilities: 'cap_chown,cap_kill=p' },
      { mark: 'ghost' },
    ]);
    expect(contents.scripts).toEqual([
      ['%pre', 'echo before'],
      ['%post -p /sbin/ldconfig', ''],
      ['%triggerun -- f < 2, g', 'echo triggered'],
      ['%filetriggerin -p <lua> -- /opt/b', 'print(1)'],
    ]);
  },
);

function pkginfo(members, info = 'pkgname = a\npkgver = 1-1\n'): Buffer {
  return Buffer.concat([...tarOf([fileOf('.PKGINFO', info, 1), ...members])]);
}

const readBytes = (bytes: Buffer) => read(`${folderWith({ a: bytes })}/a`);

const ADB = inflateRawSync(DEFLATED.subarray(4));

test('an apk of format 3 from apk mkpkg, however it is compressed', async () => {
  const contents = await readBytes(DEFLATED);
  expect(contents).toMatchObject({
    ...{ format: 'apk', name: 'other', version: '1.0-r3', architecture: 'noarch', installedSize: 8 },
    scripts: [['post-upgrade', `#!/bin/sh\n# ${'0'.repeat(300)}\n`]],
  });
  expect(Object.fromEntries(contents.fields)).toEqual({ pkgdesc: 'Short', license: 'MIT', triggers: '/opt/b' });
  expect(contents.relations.map((one) => one.join(' ')).sort()).toEqual([
    ...['depend !rival<2', 'depend busybox~1', 'depend musl>=1', 'provides alias=4'],
  ]);
  const shown = (one) =>
    [modeText(one), ownerText(one), one.path, one.target ?? one.hash, one.capabilities].filter(Boolean).join(' ');
  expect(contents.files.map(shown)).toEqual([
    'drwxr-xr-x root:root /opt',
    'drwxr-s--- daemon:bin /opt/a',
    `-rw-r--r-- root:root /opt/a/capable ${sha256('two\n')} cap_kill=ep`,
    `-rw-r--r-- root:root /opt/a/empty ${sha256('')}`,
    `-rwsr-x--- daemon:bin /opt/a/first ${sha256('one\n')}`,
    'lrwxrwxrwx root:root /opt/a/link first',
    `-rwsr-x--- daemon:bin /opt/a/second ${sha256('one\n')}`,
    'drwxr-xr-x root:root /var',
    'drwxr-xr-x root:root /var/empty',
  ]);
  // Alpine's apk is built without zstd.
  const folder = folderWith({ plain: ADB });
  shell("{ printf 'ADBc\\2\\3'; zstd -c plain; } >zstd", folder);
  for (const name of ['plain', 'zstd'])
    expect(await read(`${folder}/${name}`)).toMatchObject({ files: contents.files, digest: contents.digest });
  const changed = Buffer.from(ADB.toString('latin1').replace('two\n', 'ten\n'), 'latin1');
  await expect(readBytes(changed)).rejects.toThrow('/opt/a/capable does not match its checksum');
  await expect(readBytes(ADB.subarray(0, -16))).rejects.toThrow('/opt/a/first does not match its checksum');
});

test('pacman gives a file to the number of its owner, whatever the name', async () => {
  const member = { ...fileOf('a', '', 1, 0o4755), user: 'keeper', group: 'daemon', gid: 2 };
  expect((await readBytes(pkginfo([member]))).files).toMatchObject([{ user: 'root', group: '2' }]);
});

test('a row in a script hides no set-id file of the archive', async () => {
  const members = [fileOf('.INSTALL', '/a\twanted\tfile\t755\tnobody\tnobody\n', 1), fileOf('a', '', 1, 0o4755)];
  expect((await readBytes(pkginfo(members))).files).toMatchObject([{ user: 'root', mode: 0o4755 }]);
});

test('a package without checksums gives an error with its name or a safe text, however damaged it is', async () => {
  // Without its checksums, as an old one is, damage reaches the readers of the header and the payload.
  const rpm = disk.read(rpmbuild('w.ufdio'));
  for (const tag of ['\0\0\x01\x11\0\0\0\x06', '\0\0\x13\xe4\0\0\0\x08']) rpm[rpm.indexOf(tag, 0, 'latin1')] = 1;
  const [inputs, path] = [[] as Buffer[], `${folderWith()}/damaged`];
  const pacman = pkginfo([fileOf('.INSTALL', 'echo a\n', 1), fileOf(LONG, 'a', 1)]);
  for (const sample of [rpm, disk.read(dpkgDeb()), pacman, ADB, DEFLATED])
    fuzz([sample], (input) => inputs.push(input));
  let readable = 0;
  for (const input of inputs) {
    disk.write(path, [input]);
    const outcome = await read(path).catch((error) => error);
    if (outcome instanceof Error) {
      expect(outcome.message).toMatch(/^\S+\/damaged (is damaged|cannot be read): .+$/);
      expect([TypeError, RangeError]).not.toContain(outcome.cause.constructor);
    } else readable++;
    expect(outcome.message ?? describeContents(outcome) + changesBetween([], [outcome]).text).not.toMatch(CONTROL);
  }
  expect(readable).toBeGreaterThan(30);
});

test('no text of a package reaches the terminal as a control code, or starts a line', async () => {
  const code = `\x1b[2J\r\x9b\u202e${NOT_UTF8}`;
  const info = ['pkgname', 'pkgver', 'arch', 'pkgdesc', 'depend'].map((key) => `${key} = \x1b[2J\x9b\n`).join('');
  const link = { ...fileOf('b', '', 1), kind: 'link', target: code };
  const older = await readBytes(pkginfo([fileOf('.INSTALL', 'a', 1)], info));
  const newer = await readBytes(
    pkginfo([fileOf('.INSTALL', code, 1), fileOf(`${code}\nforged`, '', 1, 0o4755), link], info),
  );
  const { text, dangers } = changesBetween([older], [newer]);
  const { message } = await readBytes(pkginfo([{ ...link, kind: 'hard link' }])).catch((error) => error);
  for (const printed of [describeContents(newer), text, dangers[0].message, message]) {
    expect(printed).toContain('\\x1b[2J\\x0d\\xc2\\x9b\\xe2\\x80\\xaecaf\\xe9');
    expect(printed).not.toMatch(CONTROL);
    expect(printed).not.toMatch(/^\s*forged/m);
  }
});

test('what is no package, and a missing program, are named with the reason', async () => {
  const folder = folderWith({ empty: '', index: 'ADB.indx' });
  shell('tar -czf plain.tar.gz empty; zip -q plain.zip empty', folder);
  const reasons = {
    ...{ empty: 'it is no deb, rpm', index: 'an index of apk', missing: 'no such file', '.': 'it is no file' },
    ...{ 'plain.tar.gz': 'it has no .PKGINFO', 'plain.zip': 'it has no metadata.xml' },
  };
  for (const [name, reason] of Object.entries(reasons))
    await expect(read(`${folder}/${name}`)).rejects.toThrow(new RegExp(`/${name} cannot be read: .*${reason}`));
  await expect(readContents({ ...localSystem(), has: () => false }, dpkgDeb('-Zzstd'))).rejects.toThrow(
    /a\.deb cannot be read: .* needs the program zstd: install that/,
  );
});

test('the packages of a folder are found at any depth, without sources, deltas and signatures', () => {
  const packages = ['a.apk', 'a.eopkg', 'a.pkg.tar.zst', 'a.rpm', 'pool/a/a.ddeb', 'pool/a/a.deb'];
  const others = ['a.src.rpm', 'a.delta.eopkg', 'a.pkg.tar.zst.sig', 'a.dsc', 'APKINDEX.tar.gz', 'b.deb/c'];
  const folder = folderWith(Object.fromEntries([...packages, ...others].map((name) => [name, ''])));
  expect(packagesBelow(disk, `${folder}/`)).toEqual(packages.map((name) => `${folder}/${name}`));
});
