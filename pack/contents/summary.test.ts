import { expect, test } from 'vitest';
import { folderWith, localSystem, shell } from '../../test/harness/jobs.ts';
import { holdingsIn } from './finished-holdings.ts';
import { holdingsOf } from './holdings.ts';
import { summaryOf } from './summary.ts';

const entry = (name: string, path: string, more = {}) => ({
  package: name,
  path,
  kind: 'file',
  category: 'plain',
  size: 1024,
  traits: {},
  ...more,
});

test('a summary has the programs first, no folder and no symbols, and one paragraph for equal packages', () => {
  const list = [
    entry('a', '/usr', { kind: 'folder' }),
    entry('a', '/usr/lib/debug/a', { category: 'symbols' }),
    entry('a', '/etc/a\n\n'),
    entry('a', '/usr/bin/a', { category: 'program', sameAs: '/usr/bin/a' }),
    entry('a', '/usr/bin/b', { category: 'program', sameAs: '/usr/bin/a' }),
    ...Array.from({ length: 20 }, (_, index) => entry('a-data', `/${index}`)),
  ];
  expect(summaryOf([list, list].flatMap(holdingsOf)).split('\n\n')).toEqual([
    'a holds 3 files of the build, 2.0 KiB\n  /usr/bin/a\n  /usr/bin/b\n  /etc/a\\x0a\\x0a',
    expect.stringMatching(/^a-data holds 20 files.*(\n {2}\/\d){8}\n {2}and 12 more$/),
  ]);
});

test.each([
  [['2.17'], 'runs on glibc 2.17 or later'],
  [[undefined], 'needs no glibc'],
  [['2.34', '2.9', '2.34'], 'runs on glibc 2.9 or 2.34 or later, depending on the target'],
  [['2.34', undefined], 'runs on glibc 2.34 or later, or needs no glibc, depending on the target'],
])('a program that targets have built for glibc %j %s', (releases, expected) => {
  const lists = releases.map((glibc) => [entry('a', '/usr/bin/a', { traits: { elf: 'own', glibc } })]);
  expect(summaryOf(lists.flatMap(holdingsOf))).toBe(
    `a holds 1 file of the build, 1.0 KiB, and ${expected}\n  /usr/bin/a`,
  );
});

test('finished packages get the same summary, without those of debug symbols and those that cannot be read', async () => {
  const control = (name: string) =>
    `Package: ${name}\nVersion: 1\nArchitecture: amd64\nMaintainer: A <a@example.org>\nDescription: A\n`;
  const folder = folderWith({
    ...{ 'a/DEBIAN/control': control('a'), 'a/usr/share/doc/a/README': 'a', 'a/usr/lib/a': 'a' },
    ...{ 'b/DEBIAN/control': control('a-dbgsym'), 'b/usr/lib/debug/a': 'a', 'out/damaged.deb': 'a' },
  });
  const glibc = shell(
    `mkdir a/usr/sbin; echo 'int main(void) { return 0; }' | cc -xc -o a/usr/sbin/a -
    for one in a b; do dpkg-deb --root-owner-group --build $one out >/dev/null; done
    readelf -V a/usr/sbin/a | grep -o 'GLIBC_[0-9.]*' | sort -V | tail -n 1 | tr -dc 0-9.`,
    folder,
  );
  const log = [];
  const holdings = await holdingsIn({ ...localSystem(), log: (line) => log.push(line) }, `${folder}/out`);
  const [head, ...paths] = summaryOf(holdings).split('\n  ');
  expect(head.replace(/[\d.]+ KiB/, 'SIZE')).toBe(
    `a holds 3 files of the build, SIZE, and runs on glibc ${glibc} or later`,
  );
  expect(paths).toEqual(['/usr/sbin/a', '/usr/lib/a', '/usr/share/doc/a/README']);
  expect(log).toEqual([expect.stringContaining('damaged.deb cannot be read')]);
});
