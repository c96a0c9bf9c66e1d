/** Takes generated releases through a real package manager, many to a container. */
import { basename } from 'node:path';
import { expect } from 'vitest';
import { editsOf, expectedAfter, type History, keysOf, TARGET, TOPS, treeOf } from '../fixtures/histories.ts';
import { alpineImage } from './alpine.ts';
import { judge } from './formats.ts';
import { folderWith, shell } from './jobs.ts';
import { pack } from './packing.ts';

const SYSTEMD = `unit_link=/etc/systemd/system/multi-user.target.wants/foo.service`;

/** `commands` defines `add FILE`, `purge`, and the link that enables the service. */
export const MANAGERS = {
  deb: `${SYSTEMD}; add() { dpkg --force-confold --install "$1"; }; purge() { dpkg --purge foo; }`,
  // rpm, like its distros' own packages, has to be told of a file system without capabilities.
  rpm: `${SYSTEMD}; add() { rpm --upgrade --nodeps \${NO_CAPABILITIES:+--nocaps} "$1"; }; purge() { rpm --erase foo; }`,
  apk: `unit_link=/etc/runlevels/default/foo; add() { apk add --allow-untrusted "$1"; }; purge() { apk del foo; }`,
  pacman: `${SYSTEMD}; sed -i '/^CheckSpace/d' /etc/pacman.conf; mkdir -p /var/lib/pacman; ln -sf bash /bin/sh
    add() { pacman -Udd --noconfirm "$1"; }; purge() { pacman -Rdd --noconfirm foo; }`,
};
export type Manager = keyof typeof MANAGERS;

export const UNIT = '[Service]\nExecStart=/bin/true\n[Install]\nWantedBy=multi-user.target\n';

export interface Series {
  readonly histories: readonly History[];
  /** Whether another account has the number that the recipe asks for. */
  readonly isIdTaken: boolean;
  /** Whether the administrator disables the service after the first release. */
  readonly disables: boolean;
  /** The release that holds root's programs and nothing else: no account, no unit, and no path in /etc or /var. */
  readonly plain?: number;
  /** Whether apt's cache has the first release, which is then a deb. */
  readonly isCached?: boolean;
}

const isProgram = (path: string): boolean => /^\/(opt|usr)\//.test(path);

/** The programs of a series, with one release in which nothing but its predecessor calls for a script. */
export function withPlainRelease(series: Series, plain: number): Series {
  const histories = series.histories
    .filter(({ path, releases }) => isProgram(path) && new Set(releases.flatMap((one) => one?.kind ?? [])).size === 1)
    .map(({ releases, ...history }) => {
      const one = releases[plain];
      const mode = { folder: '755', file: '644', link: '777' }[one?.kind];
      const given = one && { ...one, mode, user: 'root', group: 'root', isCapable: false };
      return { ...history, releases: releases.with(plain, given) };
    });
  return { ...series, histories, plain, disables: false };
}

/** pacman refuses to replace a folder that holds another's files, before any script runs. */
export function fittedTo(manager: Manager, series: Series): Series {
  const isRefused = ({ releases }: History, index: number) =>
    releases[index]?.kind === 'folder' && releases.slice(index + 1).some((one) => one && one.kind !== 'folder');
  const histories = series.histories.map((one) => ({
    ...one,
    edits: one.edits.map((edit, index) => (isRefused(one, index) ? { ...edit, change: undefined } : edit)),
  }));
  return manager === 'pacman' ? { ...series, histories } : series;
}

export async function packRelease(manager: Manager, { histories, plain }: Series, release: number): Promise<string> {
  const isPlain = release === plain;
  const { installed, upgrade } = keysOf(histories, release);
  const users = [{ name: 'other' }, { name: 'app', uid: 321, home: `/var/lib/home${release}` }];
  const systemd = { units: { 'src/foo.service': { enable: true } } };
  const keys = Object.entries({
    ...{ revision: release + 1, noarch: true, upgrade, artifacts: isPlain ? {} : { users, installed, systemd } },
    sources: { src: { context: {} } },
    allow: ['dangling-link'],
  }).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
  const script = manager === 'apk' ? 'mkdir etc/init.d; echo "#!/bin/sh" >etc/init.d/foo; chmod +x etc/init.d/foo' : '';
  const steps = `mkdir $DESTDIR; cd $DESTDIR\n${treeOf(histories, release)}\n${isPlain ? 'rm -r etc var' : script}`;
  return (await pack(manager, keys.join('\n'), steps, { 'foo.service': UNIT })).fileOf();
}

/** Prints each path with its kind, and whether it has capabilities. It is static, so that it runs on Alpine too. */
const LISTER = `#define _GNU_SOURCE
#include <ftw.h>
#include <stdio.h>
#include <sys/xattr.h>
#include <unistd.h>
int show(const char *path, const struct stat *s, int type, struct FTW *place) {
  char text[200] = {0};
  FILE *file = S_ISREG(s->st_mode) ? fopen(path, "r") : 0;
  if (file) fread(text, 1, 199, file), fclose(file); else readlink(path, text, 199);
  for (char *at = text; *at; at++) if (*at == '\\n') *at = ' ';
  printf("%s\\t%s %o %d:%d %s%s\\n", path, file ? "file" : S_ISDIR(s->st_mode) ? "folder" : "link", s->st_mode & 07777,
    s->st_uid, s->st_gid, text, lgetxattr(path, "security.capability", 0, 0) > 0 ? "capable" : "");
  return 0;
}
int main(int count, char **words) { while (*++words) nftw(*words, show, 20, FTW_PHYS); }
`;

const START = `mkdir -p ${TARGET}; echo site >${TARGET}/inside; cp /etc/passwd /etc/group /tmp
show() {
  part "$1 paths"; /in/list ${TOPS.join(' ')} ${TARGET}
  part "$1 users"; cat /etc/passwd; part "$1 groups"; cat /etc/group
  part "$1 unit"; if [ -L $unit_link ]; then echo enabled; fi
  part "$1 notes"; find /run /var/lib/misc -name '*tinsmith*' -o -name '*.plan'
}
reset() {
  purge; rm -rf ${TOPS.join(' ')}; cp /tmp/passwd /tmp/group /etc
  sed -i '/^app:/d; /^other:/d' /etc/*shadow
}`;

/** The names that package managers and our scripts give to what they keep beside a path. */
const BESIDE = /\.(dpkg-(dist|old|bak|moved)|rpm(new|save|orig|moved)|pac(new|save)|apk-(new|old|moved))(\.\d+)?(\/|$)/;

/** Installs the files of each series in turn, and compares the machine with the rule after each. */
export async function judgeUpgrades(
  manager: Manager,
  all: readonly (Series & { readonly files: readonly string[] })[],
  hasCapabilities = true,
): Promise<void> {
  const folder = folderWith({ 'list.c': LISTER });
  const steps = all.map(({ histories, files, isIdTaken, disables, isCached }, number) => {
    const releases = files.map((file, release) => {
      const name = `${number}-${release}-${basename(file)}`;
      shell(`cp '${file}' '${name}'`, folder);
      const cache = isCached && release === 0 ? `cp /in/${name} /var/cache/apt/archives/${basename(file)}; ` : '';
      return `${cache}add /in/${name} >&2; show '${number} ${release}'\n${editsOf(histories, release)}
        ${disables && release === 0 ? 'rm $unit_link' : ''}`;
    });
    const stranger = 'echo stranger:x:321:321::/:/bin/false >>/etc/passwd; echo stranger:x:321: >>/etc/group';
    return [isIdTaken ? stranger : '', ...releases, 'reset >&2'].join('\n');
  });
  shell('cc -w -static -o list list.c; chmod 755 .', folder);
  const dir = folderWith({ script: `${START}\n${steps.join('\n')}` });
  const seen = await judge(
    {
      commands: MANAGERS[manager],
      distro: 'portable',
      system: manager === 'apk' ? alpineImage : undefined,
      flags: hasCapabilities ? [] : ['--cap-drop=SETFCAP', '--env=NO_CAPABILITIES=1'],
    },
    { in: { out: folder }, steps: { out: dir } },
    '. /steps/script',
  );
  for (const [number, series] of all.entries())
    for (const release of series.files.keys())
      compare(series, release, hasCapabilities, (part) => seen[`${number} ${release} ${part}`]);
}

function compare(series: Series, release: number, hasCapabilities: boolean, seen: (part: string) => string): void {
  const rows = (part: string, separator: string) =>
    seen(part)
      .split('\n')
      .map((line) => line.split(separator));
  const [users, groups] = ['users', 'groups'].map((part) => new Map(rows(part, ':').map(([name, , id]) => [id, name])));
  const isPlain = release === series.plain;
  const { paths, orphans, writings } = expectedAfter(series.histories, release, hasCapabilities);
  const found = rows('paths', '\t').map(([path, text]) => [
    path,
    path.endsWith('/mine')
      ? text.replace(/^(\S+ ){3}/, '').trim()
      : text.replace(/(\d+):(\d+)/, (_, uid, gid) => `${users.get(uid)}:${groups.get(gid)}`).trim(),
  ]);
  const isCompared = (path: string) =>
    /\/foo\/(?!top$)/.test(path) && !BESIDE.test(path) && !orphans.some((one) => `${path}/`.startsWith(`${one}/`));
  const actual = Object.fromEntries(found.filter(([path]) => isCompared(path)));
  const wrong = [...new Set([...Object.keys(paths), ...Object.keys(actual)])].flatMap((path) => {
    const history = JSON.stringify(series.histories.find((one) => `${path}/`.startsWith(`${one.path}/`)));
    return paths[path] === actual[path] ? [] : `${path} is "${actual[path]}" and not "${paths[path]}": ${history}`;
  });
  expect(
    {
      wrong,
      lost: writings.filter((text) => !seen('paths').includes(text)),
      site: Object.fromEntries(found)[`${TARGET}/inside`],
      unit: seen('unit'),
      // A unit that was dropped keeps its note, as another package may take it over.
      notes: isPlain ? seen('notes').replace(/\n?\/run\/tinsmith-units$/m, '') : seen('notes'),
      home: rows('users', ':').find(([name]) => name === 'app')?.[5],
      owner: users.get('321'),
    },
    `after release ${release + 1}`,
  ).toEqual({
    ...{ wrong: [], lost: [], site: 'file 644 root:root site', notes: '' },
    home: `/var/lib/home${isPlain ? release - 1 : release}`,
    unit: isPlain || (series.disables && release > 0) ? '' : 'enabled',
    owner: series.isIdTaken ? 'stranger' : 'app',
  });
}
