import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { type Files, minimalImage } from './minimal.ts';

/** A system of these packages. A path that ends in a slash is a folder, and `a -> b` is a link. */
function system(
  packages: Record<string, { fields?: string; paths: string[] }>,
  made: string[] = [],
  texts = {},
): Files {
  const status = Object.entries(packages).map(([name, { fields = '' }]) => `Package: ${name}\n${fields}`.trim());
  const contents = { ...texts, '/var/lib/dpkg/status': `${status.join('\n\n')}\n` };
  const pathOf = (entry: string) => entry.replace(/ -> .*|\/$/, '');
  for (const [name, { paths }] of Object.entries(packages))
    contents[`/var/lib/dpkg/info/${name}.list`] = paths.map(pathOf).join('\n');
  const entries = [...Object.values(packages).flatMap(({ paths }) => paths), ...made, ...Object.keys(contents)]
    .map((entry) => entry.replace(/^\/bin\//, '/usr/bin/'))
    .concat('/bin -> usr/bin');
  const targets = new Map(
    entries.filter((entry) => entry.includes(' -> ')).map((entry) => entry.split(' -> ') as [string, string]),
  );
  const all = new Set(entries.map(pathOf));
  for (const path of all) all.add(posix.dirname(path));
  const childrenOf = (folder: string) => [...all].filter((path) => path !== '/' && posix.dirname(path) === folder);
  const resolve = (path: string): string | undefined => {
    const folder = path === '/' ? path : resolve(posix.dirname(path));
    const whole = folder && posix.join(folder, posix.basename(path));
    if (!whole || !all.has(whole)) return undefined;
    return targets.has(whole) ? resolve(posix.resolve(folder, targets.get(whole) ?? '')) : whole;
  };
  return {
    list: (folder) =>
      childrenOf(folder).map((path) => ({
        name: posix.basename(path),
        kind: targets.has(path) ? 'link' : childrenOf(path).length > 0 ? 'folder' : 'other',
      })),
    read: (path) => contents[path],
    target: (link) => targets.get(link) ?? '',
    resolve,
  };
}

const FOLDERS = ['/usr/', '/usr/bin/', '/usr/share/', '/usr/share/doc/', '/etc/', '/var/', '/var/lib/', '/var/log/'];
const job = { wanted: '', path: '/usr/local/bin:/usr/bin', hasBase: false };
const namesIn = (status: string) => status.match(/(?<=^Package: ).*/gm);

test('a package stays if it is needed, through any number of others, by name or by what it provides', () => {
  const files = system({
    'base-files': { fields: 'Pre-Depends: awk', paths: FOLDERS },
    mawk: { fields: 'Provides: awk', paths: [] },
    app: { fields: 'Depends: passwd', paths: [] },
    passwd: { paths: [] },
    lib: { fields: 'Depends: absent | mailer (>= 1) | unused\nPre-Depends: lib', paths: [] },
    exim: { fields: 'Provides: mailer (= 2)', paths: [] },
    unused: { paths: [] },
  });
  const kept = (needs) => namesIn(minimalImage(files, job, { names: ['app'], needs }).status);
  expect(kept('lib:any (>= 1)\n')).toEqual(['base-files', 'app', 'lib', 'exim']);
  // Without a scan, what the scripts need cannot be told from the rest.
  expect(kept(undefined)).toEqual(['base-files', 'app', 'passwd']);
});

test('a script keeps its interpreter, also behind env, a link, and a path that dpkg knows outside /usr', () => {
  const files = system(
    {
      app: { paths: ['/usr/bin/app'] },
      coreutils: { paths: ['/usr/bin/env'] },
      dash: { paths: ['/bin/dash'] },
      perl: { paths: ['/usr/bin/perl'] },
    },
    ['/usr/bin/sh -> dash'],
    { '/usr/bin/app': '#! /usr/bin/env sh\n' },
  );
  expect(namesIn(minimalImage(files, job, { names: ['app'], needs: '' }).status)).toEqual(['app', 'coreutils', 'dash']);
});

test("what scripts made stays, but for logs and links into dropped packages; of others' documents, the copyright", () => {
  const files = system(
    {
      'base-files': {
        paths: [...FOLDERS, '/usr/share/doc/base/', '/usr/share/doc/base/copyright', '/usr/share/doc/base/FAQ'],
      },
      app: { paths: ['/usr/share/doc/app/', '/usr/share/doc/app/FAQ', '/usr/bin/own -> vim'] },
      vim: { paths: ['/usr/bin/vim', '/etc/vim/'] },
    },
    [
      '/etc/made',
      '/etc/passwd-',
      '/etc/vim/made',
      '/var/log/log',
      '/etc/alternatives/vi -> /bin/vim',
      '/usr/bin/vi -> /etc/alternatives/vi',
    ],
  );
  const leaves = (hasBase) =>
    minimalImage(files, { ...job, hasBase }, { names: ['app'], needs: '' }).paths.filter(
      (path) => !FOLDERS.includes(`${path}/`) && !/dpkg|\/(app|base|alternatives)$/.test(path),
    );
  const alone = ['/bin', '/etc/made', '/usr/bin/own', '/usr/share/doc/app/FAQ', '/usr/share/doc/base/copyright'];
  expect(leaves(false)).toEqual(alone);
  expect(leaves(true)).toEqual([...alone, '/etc/alternatives/vi', '/usr/bin/vi'].sort());
});
