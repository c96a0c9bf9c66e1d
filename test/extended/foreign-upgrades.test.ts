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

/** What the first release can hold. dpkg does not record what it shipped, and pacman gives nFPM's files to root. */
function asForeign(manager: Manager, { path, releases: [first, ...later], edits: [edit, ...more] }: History): History {
  const isPlain = manager === 'deb' || manager === 'pacman' || first?.kind === 'link';
  const named = (owner: string) => (isPlain ? 'root' : owner.replace('321', 'app'));
  const usual = { folder: '755', file: '644', link: '777' }[first?.kind ?? 'link'];
  const mode = manager === 'deb' || first?.mode.length === 4 ? usual : first?.mode;
  return {
    path,
    releases: [
      first && { ...first, mode, user: named(first.user), group: named(first.group), isCapable: false },
      ...later,
    ],
    // A deb keeps only a mode that is tighter than the recipe's.
    edits: [
      manager === 'deb' ? { ...edit, mode: edit.mode && first?.kind === 'file' ? '400' : undefined } : edit,
      ...more,
    ],
  };
}

test.each(Object.keys(MANAGERS))('%s, after a release from nFPM', async (manager) => {
  const all = [];
  for (const [index, generated] of fc.sample(histories(3, 60), seeded(2)).entries()) {
    const fitting = generated.map((one) => asForeign(manager, one));
    const series = fittedTo(manager, { histories: fitting, isIdTaken: true, disables: index % 2 === 1 });
    const ours = await Promise.all([1, 2].map((release) => packRelease(manager, series, release)));
    all.push({ ...series, files: [await byNfpm(manager, series.histories), ...ours] });
  }
  await judgeUpgrades(manager, all);
});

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
