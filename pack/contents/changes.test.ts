import { expect, test } from 'vitest';
import { changesBetween, changesOf } from './changes.ts';

function pkg(name: string, version: string, more = {}) {
  const own = { format: 'deb', name, version, architecture: 'amd64', path: 'a.deb', size: 2048, installedSize: 100 };
  const all = { ...own, fields: [], relations: [], scripts: [], files: [], libraries: [], ...more };
  return { ...all, digest: JSON.stringify(all) };
}
const file = (path: string, more = {}) => ({
  path,
  kind: 'file',
  mode: 0o755,
  user: 'root',
  group: 'root',
  size: 1,
  hash: 'a',
  ...more,
});
const library = (symbols: string[], more = {}) => ({
  ...{ path: '/usr/lib/liba.so.1', soname: 'liba.so.1', processor: 'x', symbols, inlineSymbols: [] },
  ...more,
});
const headings = (older, newer) => changesBetween(older, newer).text.match(/^\S.*/gm);
const dangers = (older, newer) =>
  changesBetween(older, newer).dangers.map((one) => `${one.name} ${one.package} ${one.path}`);

test('the text has every kind of change, and nothing that stayed', () => {
  const older = pkg('a', '1-1', {
    glibc: '2.17',
    fields: [['License', 'MIT']],
    relations: [
      ['Depends', 'b'],
      ['Depends', 'c'],
    ],
    scripts: [
      ['postinst', 'one\ntwo\n'],
      ['prerm', 'one\n'],
      ['postrm', 'one\ntwo\n'],
    ],
    files: [file('/bin/moved'), file('/edited'), file('/gone'), file('/raised'), file('/same')],
    libraries: [library(['kept', 'lost@V1'])],
  });
  const newer = pkg('a', '2-1', {
    ...{ glibc: '2.34', size: 3 << 20 },
    fields: [['License', 'ISC']],
    relations: [
      ['Depends', 'c'],
      ['Depends', 'b (>= 2)'],
    ],
    scripts: [
      ['postinst', 'one\nthree\n'],
      ['postrm', 'two\none\n'],
    ],
    files: [
      file('/edited', { hash: 'b' }),
      file('/link', { kind: 'link', mode: 0o777, target: 'same' }),
      file('/raised', { mode: 0o2750, group: 'mail', capabilities: 'cap_kill=p', size: 2 }),
      file('/same'),
      file('/usr/bin/moved'),
    ],
    libraries: [library(['kept', 'lost@V2'])],
  });
  expect(changesBetween([older], [newer]).text).toBe(`a 1-1 -> 2-1 (deb, amd64)
  ! lost-symbol: /usr/lib/liba.so.1 in a 2-1 (deb, amd64) lost lost@V1, which programs may use: restore that, or change the soname liba.so.1
  ! new-setuid: /raised in a 2-1 (deb, amd64) is now setgid mail: make sure that it has to be
  Size: 2.0 KiB -> 3.0 MiB
  Installed size: 100 B
  Oldest glibc: 2.17 -> 2.34
  Fields
    - License: MIT
    + License: ISC
  Relations
    - Depends: b
    + Depends: b (>= 2)
  Public libraries
    ~ liba.so.1: 1 symbol lost, 1 symbol added
      - lost@V1
      + lost@V2
  Files
    ~ /edited: other contents
    - /gone: -rwxr-xr-x root:root
    + /link -> same: lrwxrwxrwx root:root
    ~ /raised: mode -rwxr-xr-x -> -rwxr-s---, owner root:root -> root:mail, capabilities none -> cap_kill=p, size 1 -> 2
    ~ /usr/bin/moved: path /bin/moved -> /usr/bin/moved
  Scripts
    ~ postinst
      - two
      + three
    - prerm: 1 line
    ~ postrm: the same lines in another order
`);
});

test('packages pair by format, name and architecture, and two that are named pair anyway', () => {
  const [rpm, arm] = [{ format: 'rpm' }, { architecture: 'arm64' }];
  const older = [pkg('a', '1-1'), pkg('a', '1-1', rpm), pkg('b', '1-1')];
  expect(headings(older, [pkg('a', '1-1', rpm), pkg('a', '2-1', arm), pkg('a', '2-1')])).toEqual([
    'a 1-1 -> 2-1 (deb, amd64)',
    'b 1-1 (deb, amd64): removed',
    'a 2-1 (deb, arm64): new',
    'a 1-1 (rpm, amd64): unchanged',
  ]);
  expect(changesOf(older[0], pkg('b', '1-1', rpm)).text).toMatch(/^a 1-1 \(deb, amd64\) -> b 1-1 \(rpm, amd64\)\n/);
});

test.each([
  ['apk', '1.6_rc-r1', '1.6-r1', '1.7-r1'],
  ['pacman', '1.6rc-1', '1.6-1', '1.7-1'],
  ['rpm', '1.6^1-1', '1.6.1-1', '1.7-1'],
])("the newest is that of %s's own order", (format, ...versions) => {
  const [lower, higher, next] = versions.map((version) => pkg('a', version, { format }));
  expect(headings([higher, lower], [next])).toEqual([`a ${higher.version} -> ${next.version} (${format}, amd64)`]);
});

test('of several with one name, the newest for the same distro is the earlier one', () => {
  const all = (...versions: string[]) => versions.map((version) => pkg('a', version));
  const older = all('10-1~deb12', '9-1~deb12', '10-1~deb13', '10-1~deb11');
  expect(headings(older, all('10-1~deb12', '11-1~deb12', '11-1~deb13'))).toEqual([
    'a 10-1~deb11 (deb, amd64): removed',
    'a 10-1~deb12 (deb, amd64): unchanged',
    'a 10-1~deb12 -> 11-1~deb12 (deb, amd64)',
    'a 10-1~deb13 -> 11-1~deb13 (deb, amd64)',
  ]);
  expect(headings(all('1-debian12u1', '1-debian13u1'), all('1-debian12u2', '1-debian13u2'))).toEqual([
    'a 1-debian12u1 -> 1-debian12u2 (deb, amd64)',
    'a 1-debian13u1 -> 1-debian13u2 (deb, amd64)',
  ]);
  const inFolders = (top: string, version: string) =>
    ['alpine', 'portable'].map((name) => pkg('a', version, { path: `${top}/${name}/a`, libraries: [library([name])] }));
  expect(dangers(inFolders('old', '1-r1'), inFolders('new', '2-r1'))).toEqual([]);
});

test.each([
  ['another soname', library(['a']), library([], { soname: 'liba.so.2' }), false],
  ['another processor', library(['a']), library([], { processor: 'y' }), false],
  ['a first version', library(['a']), library(['a@V1']), false],
  ['a further version', library(['a@V1']), library(['a@V1', 'a@V2']), false],
  ['an inline function less', library(['a'], { inlineSymbols: ['a'] }), library([]), false],
  ['no more versions', library(['a@V1']), library(['a']), true],
  ['a symbol less in another file', library(['a', 'b']), library(['b'], { path: '/lib64/liba.so.1.1' }), true],
])('a library with %s', (_, before, after, isLost) =>
  expect(dangers([pkg('a', '1', { libraries: [before] })], [pkg('a', '2', { libraries: [after] })])).toEqual(
    isLost ? [`lost-symbol a ${after.path}`] : [],
  ),
);

test('a library and a set-id file are followed into a sibling, but not into another format', () => {
  const holding = (symbols: string[]) => ({ libraries: [library(symbols)], files: [file('/su', { mode: 0o4755 })] });
  const older = [pkg('a', '1', holding(['a', 'b']))];
  const { text } = changesBetween(older, [pkg('a', '2'), pkg('liba1', '2', holding(['a', 'b']))]);
  for (const line of [
    '- liba.so.1: now in liba1',
    '~ liba.so.1: moved from a',
    'root, now in liba1',
    '/su: moved from a',
  ])
    expect(text).toContain(line);
  expect(text).not.toContain('!');
  expect(dangers(older, [pkg('liba1', '2', holding(['a']))])).toEqual(['lost-symbol liba1 /usr/lib/liba.so.1']);
  const rpm = { format: 'rpm' };
  expect(dangers([...older, pkg('a', '1', rpm)], [pkg('a', '2', { ...holding(['a']), ...rpm })])).toEqual([
    'new-setuid a /su',
  ]);
});

test.each([
  ['that stays', { mode: 0o4755 }, { mode: 0o4711, hash: 'b' }, false],
  ['that moves into /usr', { mode: 0o4755 }, { mode: 0o4755, path: '/usr/bin/a' }, false],
  ['that is a folder', {}, { mode: 0o2755, kind: 'folder' }, false],
  ['that gets another owner', { mode: 0o4755, user: 'keeper' }, { mode: 0o4755 }, true],
  ['that gets the other bit too', { mode: 0o2755 }, { mode: 0o6755 }, true],
  ['under a new name', { mode: 0o4755 }, { mode: 0o4755, path: '/bin/b' }, true],
])('a set-id file %s', (_, before, after, isNew) => {
  const [older, newer] = [before, after].map((more, n) => [pkg('a', `${n}`, { files: [file('/bin/a', more)] })]);
  expect(dangers(older, newer)).toHaveLength(Number(isNew));
});

test('a set-id file is new in a new package, but not in a first release or for a further architecture', () => {
  const raised = { files: [file('/su', { mode: 0o4755 })] };
  expect(dangers([pkg('a', '1')], [pkg('a', '2'), pkg('b', '2', raised)])).toEqual(['new-setuid b /su']);
  expect(dangers([], [pkg('a', '1', raised)])).toEqual([]);
  const older = [pkg('a', '1', raised), pkg('a-doc', '1', { architecture: 'all' })];
  expect(dangers(older, [pkg('a', '2', { ...raised, architecture: 'arm64' })])).toEqual([]);
});

test("an rpm's folder in the place of a link is a danger if it has other files than the link's target", () => {
  const rpm = (name: string, version: string, files, format = 'rpm') => pkg(name, version, { format, files });
  const folder = (path: string) => file(path, { kind: 'folder' });
  const link = (path: string, target: string) => file(path, { kind: 'link', target });
  const tree = (path: string, more = {}) => [folder(path), file(`${path}/run`, more)];
  const older = (target: string) => [
    link('/opt/now', target),
    link('/opt/old', 'v1'),
    ...tree('/opt/v1'),
    ...tree('/opt/v2'),
  ];
  const newer = (more) => [...tree('/opt/now', more), ...tree('/opt/v1')];
  const found = (target: string, more, format?) =>
    dangers([rpm('a', '1-1', older(target), format)], [rpm('a', '2-1', newer(more), format)]);

  const danger = ['unsafe-upgrade a /opt/now'];
  for (const target of ['v1', '/opt/v1/', '../opt/old']) expect(found(target, { hash: 'b' }), target).toEqual(danger);
  for (const more of [{ mode: 0o700 }, { group: 'mail' }]) expect(found('v1', more)).toEqual(danger);
  for (const target of ['v2', 'missing', 'now']) expect(found(target, { hash: 'b' }), target).toEqual([]);
  for (const more of [{}, { hash: 'b', mark: 'ghost' }]) expect(found('v1', more)).toEqual([]);
  expect(found('v1', { hash: 'b' }, 'deb')).toEqual([]);
  const split = (version: string, files) => [rpm('a', version, files), rpm('a-data', version, tree('/opt/v1'))];
  expect(dangers(split('1-1', [link('/opt/now', 'v1')]), split('2-1', tree('/opt/now', { hash: 'b' })))).toEqual(
    danger,
  );
});
