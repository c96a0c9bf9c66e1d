/** The rule of upgrades holds where the release before is from nFPM or debhelper. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type History, histories, TARGET, TOPS } from '../fixtures/histories.ts';
import { judge } from '../harness/formats.ts';
import { folderWith, shell } from '../harness/jobs.ts';
import { seeded } from '../harness/seeded.ts';
import { fittedTo, judgeUpgrades, MANAGERS, type Manager, packRelease, UNIT } from '../harness/upgrades.ts';
import { nfpm } from '../harness/upstream.ts';

/** Scripts as many projects have them, which do not tell an upgrade from a removal. */
function carelessScripts(manager: Manager): Record<string, string> {
  const isAlpine = manager === 'apk';
  const link = isAlpine ? '/etc/runlevels/default/foo' : '/etc/systemd/system/multi-user.target.wants/foo.service';
  const add = isAlpine ? 'addgroup -S $name; adduser -SDH -G $name' : 'useradd --system --user-group';
  return {
    preinstall: `for name in app other; do ${add} ${isAlpine ? '-h' : '--home-dir'} /var/lib/home0 $name; done`,
    postinstall: `mkdir -p $(dirname ${link}); ln -s ${isAlpine ? '/etc/init.d/foo' : '/lib/systemd/system/foo.service'} ${link}`,
    preremove: `rm -f ${link}`,
  };
}

async function byNfpm(manager: Manager, all: readonly History[]): Promise<string> {
  const contents = all.flatMap(({ path, releases: [first] }) => {
    if (!first) return [];
    const { kind, text, mode, user, group } = first;
    const info = (mode: string) => ({ mode: Number.parseInt(mode, 8), owner: user, group });
    const file = (dst: string, mode: string) => ({
      ...{ src: text, dst, file_info: info(mode) },
      type: path.startsWith('/etc/') ? 'config|noreplace' : 'file',
    });
    if (kind === 'link') return { src: TARGET, dst: path, type: 'symlink' };
    return kind === 'file'
      ? file(path, mode)
      : [{ dst: path, type: 'dir', file_info: info(mode) }, file(`${path}/inside`, '644')];
  });
  const service =
    manager === 'apk'
      ? { src: 'init', dst: '/etc/init.d/foo', file_info: { mode: 0o755 } }
      : { src: 'unit', dst: `${manager === 'deb' ? '' : '/usr'}/lib/systemd/system/foo.service` };
  const scripts = carelessScripts(manager);
  const folder = folderWith({
    ...{ one: 'one\n', two: 'two\n', unit: UNIT, init: '#!/bin/sh\n' },
    ...Object.fromEntries(Object.entries(scripts).map(([name, text]) => [name, `#!/bin/sh\n${text}\n`])),
    'nfpm.yaml': JSON.stringify({
      ...{ name: 'foo', version: '0.9', arch: 'all', maintainer: 'A <a@example.org>', disable_globbing: true },
      scripts: Object.fromEntries(Object.keys(scripts).map((name) => [name, name])),
      contents: [...contents, ...TOPS.map((dst) => ({ dst, type: 'dir' })), service],
    }),
  });
  const packager = manager === 'pacman' ? 'archlinux' : manager;
  return shell(`mkdir out; ${await nfpm()}/nfpm package -p ${packager} -t out >&2; ls $PWD/out/*`, folder).trim();
}

/**
 * What the first release can hold. Only apt's cache tells what a deb shipped, and pacman gives nFPM's files to root.
 */
function asForeign(manager: Manager, history: History, isCached = false): History {
  const {
    path,
    releases: [first, ...later],
    edits: [edit, ...more],
  } = history;
  const isUnknown = manager === 'deb' && !isCached;
  const isPlain = isUnknown || manager === 'pacman' || first?.kind === 'link';
  const named = (owner: string) => (isPlain ? 'root' : owner.replace('321', 'app'));
  const usual = { folder: '755', file: '644', link: '777' }[first?.kind ?? 'link'];
  // Where the earlier mode is unknown, an upgrade adds no right.
  const open = first?.kind === 'file' ? '666' : '777';
  const mode = isUnknown ? open : first?.mode.length === 4 ? usual : first?.mode;
  return {
    path,
    releases: [
      first && { ...first, mode, user: named(first.user), group: named(first.group), isCapable: false },
      ...later,
    ],
    // A deb keeps only a mode that is tighter than the recipe's, and takes a path back from the recipe's own accounts.
    edits: [
      manager === 'deb'
        ? { ...edit, mode: edit.mode && first?.kind === 'file' ? '400' : undefined, group: edit.group && 'bin' }
        : edit,
      ...more,
    ],
  };
}

test.each([...Object.keys(MANAGERS).map((manager) => [manager, false]), ['deb', true]])(
  "%s, after a release from nFPM (in apt's cache: %s)",
  async (manager, isCached) => {
    const all = [];
    for (const [index, generated] of fc.sample(histories(3, 60), seeded(2)).entries()) {
      const fitting = generated.map((one) => asForeign(manager, one, isCached));
      const series = fittedTo(manager, { histories: fitting, isIdTaken: true, disables: index % 2 === 1 });
      const ours = await Promise.all([1, 2].map((release) => packRelease(manager, series, release)));
      all.push({ ...series, isCached, files: [await byNfpm(manager, series.histories), ...ours] });
    }
    await judgeUpgrades(manager, all);
  },
);

test('a deb follows one from debhelper, and one whose postrm removes its account', async () => {
  const path = '/var/lib/foo/data';
  const shipped = { kind: 'folder', mode: '700', user: 'app', group: 'app', text: 'one' };
  const ours = await packRelease('deb', { histories: [{ path, releases: [shipped] }] }, 0);
  const out = folderWith({
    'foo/debian/control':
      'Source: foo\nMaintainer: A <a@example.org>\nBuild-Depends: debhelper-compat (= 13)\n\nPackage: foo\nArchitecture: all\nDescription: Foo\n',
    'foo/debian/changelog':
      'foo (0.9) unstable; urgency=medium\n\n  * First.\n\n -- A <a@example.org>  Mon, 01 Jan 2024 00:00:00 +0000\n',
    'foo/debian/rules': '#!/usr/bin/make -f\n%:\n\tdh $@\n',
    'foo/debian/foo.service': UNIT,
    'foo/debian/dirs': `${path}\n`,
    'foo/debian/postinst': `#!/bin/sh\nuseradd --system --user-group app; chown app:app ${path}; chmod 750 ${path}\n#DEBHELPER#\n`,
    'foo/debian/postrm': '#!/bin/sh\nuserdel app\n#DEBHELPER#\n',
  });
  shell(`cp '${ours}' ours.deb; chmod +x foo/debian/rules`, out);
  const seen = await judge(
    { commands: MANAGERS.deb, distro: 'bookworm' },
    { in: { out } },
    `cp -a /in /work; cd /work/foo; dpkg-buildpackage -b -uc >&2
    for verb in enable disable; do
      { add ../foo_0.9_all.deb; systemctl $verb foo.service; add ../ours.deb; } >&2
      part $verb; systemctl is-enabled foo.service || :; stat -c '%a %U:%G' ${path}
      purge >&2; userdel app; rm -rf /var/lib/systemd/deb-systemd-helper-enabled/*foo* /var/lib/systemd/deb-systemd-helper-enabled/*/foo*
    done`,
  );
  expect(seen).toEqual({ enable: 'enabled\n700 app:app', disable: 'disabled\n700 app:app' });
});

test('a deb keeps a mode that was closed by hand, and learns the rest from the earlier deb if apt has kept that', async () => {
  // Each has what release 0.9 ships, what is done to it, and what the recipe says.
  const cases = {
    'shipped tight ü': ['600 root:root', ':', '640 root:app'],
    'shipped to another': ['640 daemon:daemon', ':', '640 app:app'],
    closed: ['640 root:root', 'chmod 600', '644 root:root'],
    'partly closed': ['644 root:root', 'chmod 604', '640 root:root'],
    'taken back': ['600 daemon:root', 'chown root', '600 app:root'],
    'opened by a script': ['600 root:root', 'chmod 666', '640 root:root'],
    'closed to the usual': ['664 root:root', 'chmod 644', '664 root:root'],
    'closed to the group': ['666 root:root', 'chmod 604', '660 root:root'],
    'closed, and then shared': ['644 root:root', 'chmod 604', '660 root:root'],
    'shipped open': ['666 root:root', ':', '644 root:root'],
    'opened from the usual': ['644 root:root', 'chmod 666', '644 root:root'],
    'given to the service': ['640 root:root', 'chown app:app', '640 root:root'],
  };
  const rows = Object.entries(cases).map(([name, row]) => [`/etc/foo/${name}`, ...row]);
  const histories = rows.map(([path, , , wanted]) => {
    const [mode, user, group] = wanted.split(/[ :]/);
    return { path, releases: [{ kind: 'file', mode, user, group, text: 'one' }] };
  });
  const out = folderWith({
    'old/DEBIAN/control':
      'Package: foo\nVersion: 1:0.9\nArchitecture: all\nMaintainer: A <a@example.org>\nDescription: Foo\n',
    'old/DEBIAN/conffiles': rows.map(([path]) => `${path}\n`).join(''),
    ...Object.fromEntries(rows.map(([path]) => [`old${path}`, 'old\n'])),
  });
  shell(`cp '${await packRelease('deb', { histories }, 0)}' ours.deb`, out);
  const each = (command: (...row: string[]) => string) => rows.map((row) => command(...row)).join('\n');
  const seen = await judge(
    { commands: MANAGERS.deb, distro: 'bookworm' },
    { in: { out } },
    `cp -r /in /work; cd /work; chmod -R u=rwX,go=rX old; useradd --system --user-group app
    ${each((path, shipped) => `chmod ${shipped.replace(' ', ` 'old${path}'; chown `)} 'old${path}'`)}
    for folder in /tmp /var/cache/apt/archives; do
      dpkg-deb --build old $folder/foo_1%3a0.9_all.deb >&2; add $folder/foo_1*.deb >&2
      ${each((path, _, edit) => `${edit} '${path}'`)}
      add ours.deb >&2; part $folder
      ${each((path) => `stat -c '%a %U:%G' '${path}'`)}
      purge >&2
    done`,
  );
  const either = ['640', '644', '600', '600', '644', '644', '640'].map((mode) => `${mode} root:root`);
  expect(Object.values(seen).map((text) => text.split('\n'))).toEqual([
    ['600 root:app', '640 daemon:daemon', '600 root:root', '600 root:root', '600 app:root', ...either],
    ['640 root:app', '640 app:app', '600 root:root', '600 root:root', '600 root:root', ...either],
  ]);
});
