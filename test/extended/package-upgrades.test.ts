import { describe, expect, test } from 'vitest';
import { packagesOf, service, stories, tell, upgradeUnits } from '../fixtures/services.ts';
import { deb, formats, judge, onWorker, rpm } from '../harness/formats.ts';
import { docker, expectFailure, metadata, project } from '../harness/index.ts';

const head = (version: string, name = 'sample'): string =>
  `name: ${name}\nversion: "${version}"\ndescription: A sample\nnoarch: true\n`;
const installing = (command: string): string =>
  `build: {steps: [{command: ${JSON.stringify(`cd $DESTDIR; ${command}`)}}]}\n`;

describe.each(formats)('an upgrade of $format packages', (tested) => {
  const { format } = tested;
  const build = (recipe: string) => packagesOf(tested, recipe);

  // The extended suite has the others.
  test.each(Object.entries(stories(tested)).filter(([, { isCommon }]) => isCommon))('%s', (_, story) =>
    tell(tested, story),
  );

  test('to a release that ships the unit and no longer manages it leaves it running', async () => {
    const unmanaged = `${head('2', 'agent')}sources: {a.service: {inline: {file: {contents: "[Service]\\n"}}}}
artifacts: {files: {a.service: {dest: ${format === 'deb' ? '' : '/usr'}/lib/systemd/system/}}}`;
    const { upgraded } = await upgradeUnits(tested, await build(service('agent', 1, ['a'])), await build(unmanaged));
    expect(upgraded).toBe('a multi-user started\nb\nc');
  });

  test('of units that a glob matched stops those and no others', async () => {
    const globbed = (version: number) =>
      service('agent', version, ['a']).replace(/units: .*/, 'units: {"*.service": }}}');
    const seen = await upgradeUnits(
      tested,
      await build(globbed(1)),
      await build(globbed(2)),
      'systemctl start a.service; systemctl start c.service',
    );
    expect(seen).toEqual({ upgraded: 'a started\nb\nc started', removed: 'a\nb\nc started' });
  });

  // packages/times.test.ts has the other ways to date a release.
  test("runs Python's new code, and its removal leaves no bytecode", async () => {
    const modules = '/usr/lib/python3/dist-packages';
    const add = format === 'deb' ? 'dpkg -i' : 'rpm -U --nodeps';
    const release = (version: string) =>
      build(
        head(version) +
          installing(
            `mkdir -p .${modules}/app; echo 'print("${version}")' | tee .${modules}/app/__init__.py >.${modules}/single.py`,
          ),
      );
    const seen = await judge(
      tested,
      { older: await release('1.0.0'), newer: await release('1.0.1') },
      `part printed; for release in older newer; do ${add} $(package /$release) >&2; python3 -c 'import app, single'; done
      left() { part "$1"; find ${modules} -path '*/dist-packages/app*.pyc' -o -name 'single.*.pyc' | wc -l; }
      left written; remove sample; left removed`,
    );
    expect(seen).toEqual({ printed: '1.0.0\n1.0.0\n1.0.1\n1.0.1', written: '2', removed: '0' });
  });

  test('runs postinstall once, when the files of the earlier release are gone', async () => {
    const release = (version: string, name = 'sample', more = '') =>
      build(`${head(version, name)}${installing(`mkdir -p opt/app; touch opt/app/${version}.jar`)}${more}
scripts: {postinstall: 'echo $ACTION /opt/app/* >>/ran'}`);
    const [a, b] = [await release('1'), await release('2')];
    const c = await release('3', 'other', 'replaces: [sample]\nconflicts: [sample]');
    const add = format === 'deb' ? 'dpkg -i' : 'rpm -U --nodeps';
    const script = `for one in a b c; do ${add} /$one/${format === 'deb' ? '*.deb' : 'RPMS/*/*.rpm'} >&2; done; part ran; cat /ran`;
    expect(await judge(tested, { a, b, c }, script)).toEqual({
      ran: 'install /opt/app/1.jar\nupgrade /opt/app/2.jar\ninstall /opt/app/3.jar',
    });
  });

  test('removes an old configuration file, and turns a folder into a link and a link into a folder', async () => {
    const common = 'mkdir -p etc/app usr/share/app/real; echo new >usr/share/app/real/file; cd usr/share/app';
    const older = await build(
      head('1') +
        installing(
          `${common}; mkdir was-folder; echo old >was-folder/file; ln -s real was-link; touch $DESTDIR/etc/app/old.conf $DESTDIR/etc/app/edited.conf`,
        ),
    );
    const newer = await build(
      `${head('2')}${installing(`${common}; ln -s real was-folder; mkdir was-link; echo own >was-link/other`)}
upgrade: {removed: [/etc/app/old.conf, /etc/app/edited.conf], relinked: [/usr/share/app/was-folder, /usr/share/app/was-link]}`,
    );
    const seen = await judge(
      tested,
      { older, newer },
      `tree() { part "$1"; find /usr/share/app /etc/app ! -type d -printf '%p %y\\n' | sort; }
      add /newer; tree fresh; remove sample; rm -rf /etc/app; dpkg --purge sample >&2
      add /older; echo mine >/etc/app/edited.conf; add /newer; tree upgraded; verify sample`,
    );
    expect(seen.upgraded).toBe(`/etc/app/edited.conf.${format === 'deb' ? 'dpkg-bak' : 'rpmsave'} f\n${seen.fresh}`);
    expect(seen.fresh).toBe('/usr/share/app/real/file f\n/usr/share/app/was-folder l\n/usr/share/app/was-link/other f');
  });

  test("to a link deletes nothing through it, and leaves no old configuration's folder", async () => {
    const older = await build(
      head('1') + installing('mkdir -p opt/data etc/old/deep; touch opt/data/site.db etc/old/deep/a.conf'),
    );
    const newer = await build(
      `${head('2')}${installing('mkdir opt; ln -s /srv/site opt/data')}upgrade: {relinked: [/opt/data], removed: [/etc/old/deep/a.conf]}`,
    );
    const script = `add /older; mkdir /srv/site; echo mine >/srv/site/site.db; add /newer
      part after; cat /opt/data/site.db; ls /opt; find /etc -name old`;
    expect(await judge(tested, { older, newer }, script)).toEqual({ after: 'mine\ndata' });
  });

  describe('that changes the kind of paths', () => {
    const common = 'mkdir -p opt/real; echo real >opt/real/file; cd opt';
    const older = () =>
      build(head('1') + installing(`${common}; mkdir a c; echo old | tee a/file >c/file; ln -s real b`));
    const newer = (more = '') =>
      build(
        `${head('2')}${installing(`${common}; ln -s real a; mkdir b; echo new | tee b/own >c`)}upgrade: {relinked: [/opt/a, /opt/b, /opt/c]}\n${more}`,
      );
    const tree = `tree() { part "$1"; find /opt -mindepth 1 -printf '%P:%y\\n' | sort | xargs; }`;

    test("turns a folder into a file too, and keeps the administrator's files", async () => {
      const script = `${tree}; add /older; touch /opt/a/mine /opt/c/mine; add /newer; tree after; verify sample`;
      const moved = (name: string) => `${name}.${format === 'rpm' ? 'rpm' : 'dpkg-'}moved`;
      expect(await judge(tested, { older: await older(), newer: await newer() }, script)).toEqual({
        after: `${moved('a')}/mine:f ${moved('a')}:d a:l b/own:f b:d ${moved('c')}/mine:f ${moved('c')}:d c:f real/file:f real:d`,
      });
    });

    test('leaves them as they were if it fails', async () => {
      const builds = { older: await older(), newer: await newer('scripts: {preinstall: exit 1}') };
      const seen = await judge(tested, builds, `${tree}; add /older; tree before; add /newer || :; tree after`);
      expect(seen.after).toBe(seen.before);
    });

    test("leaves them as they were if another package's file is in the way", async () => {
      const rival = await build(head('1', 'rival') + installing('mkdir srv; echo rival >srv/file'));
      const builds = {
        rival,
        older: await older(),
        newer: await newer('artifacts: {links: [{source: a, dest: /srv/file}]}'),
      };
      const add = format === 'deb' ? 'dpkg -i' : 'rpm -U --nodeps';
      const script = `${tree}; add /rival; add /older; tree before; ! ${add} $(package /newer) >&2; tree after`;
      const seen = await judge(tested, builds, script);
      expect(seen.after).toBe(seen.before);
    });
  });

  test('to another name keeps the folders of tmpfiles.d, and leaves nothing of a relinked folder', async () => {
    const declared = 'mkdir -p usr/lib/tmpfiles.d opt/real; echo d /var/lib/app >usr/lib/tmpfiles.d/app.conf';
    const older = await build(head('1') + installing(`${declared}; mkdir opt/data; touch opt/data/a`));
    const newer = await build(
      `${head('2', 'successor')}${installing(`${declared}; ln -s real opt/data`)}replaces: {sample: }\nconflicts: {sample: }\nupgrade: {relinked: [/opt/data]}`,
    );
    const script = 'add /older; add /newer; dpkg --purge sample >&2; part after; ls -d /var/lib/app; ls -F /opt';
    expect(await judge(tested, { older, newer }, script)).toEqual({ after: '/var/lib/app\ndata@\nreal/' });
  });

  test('runs "purge" last, and not for a package that another replaces', async () => {
    const scripts = 'scripts: {postremove: echo removed >>/log, purge: echo purged >>/log}\n';
    const older = await build(head('1') + scripts);
    const newer = await build(
      `${head('2', 'successor')}replaces: {sample: }\nconflicts: {sample: }\nscripts: {purge: ":"}`,
    );
    const seen = await judge(
      tested,
      { older, newer },
      `log() { part "$1"; cat /log; rm /log; }
      add /older; remove sample; ${format === 'deb' ? 'echo purging >>/log; dpkg --purge sample >&2;' : ''} log removed
      add /older; rm /usr/bin/rpm; add /newer; dpkg --purge sample >&2; log replaced`,
    );
    expect(seen).toEqual({
      removed: format === 'deb' ? 'removed\npurging\npurged' : 'removed\npurged',
      replaced: 'removed',
    });
  });
});

test('a repository refuses a folder in the place of a link exactly where dnf does, and only warns for zypper', async () => {
  const recipe = (version: string, command: string, more = '') =>
    `${head(version)}${installing(`mkdir -p opt/v1 opt/v2; cd opt; echo 1 >v1/run; ${command}`)}${more}`;
  const build = async (text: string, contexts = {}, distro = 'portable') =>
    docker.tryBuild(
      await project({ 'recipe.yml': text }),
      await onWorker(distro, distro === 'portable' ? 'rpm/repo' : 'repo', { contexts }),
    );
  const relinked = (text: string, more = '') =>
    recipe('2', `mkdir now; echo ${text} >now/run`, `upgrade: {relinked: [/opt/now]}\n${more}`);
  const [toTwin, elsewhere] = [await build(recipe('1', 'ln -s v1 now')), await build(recipe('1', 'ln -s v2 now'))];
  await expectFailure(await build(relinked('2'), { previous: toTwin.out }), /opt.v1.run.*unsafe-upgrade/, 'version:');
  const builds = {
    ...{ toTwin, elsewhere },
    other: await build(relinked('2'), { previous: elsewhere.out }),
    same: await build(relinked('1'), { previous: toTwin.out }),
  };
  const seen = await judge(
    { ...rpm, distro: 'portable' },
    builds,
    `by_dnf() { dnf --releasever=9 install -y "$1"; }
    by_zypper() { zypper --non-interactive --no-gpg-checks install --allow-unsigned-rpm "$1"; }
    try() {
      rpm --install "$(package /$1)" >&2
      if by_$manager "$(package /$2)" >/log 2>&1; then cat /opt/now/run
      elif grep -qi 'file .*conflict' /log; then echo refused, $(readlink /opt/now); else cat /log; fi
      rpm --erase sample >&2
    }
    for manager in dnf zypper; do part $manager; try toTwin other; try elsewhere other; try toTwin same; done`,
  );
  expect(seen).toEqual({ dnf: 'refused, v1\n2\n1', zypper: '2\n2\n1' });

  const suse = await build(recipe('1', 'ln -s v1 now'), {}, 'opensuse');
  const warned = await build(relinked('2'), { previous: suse.out }, 'opensuse');
  expect(warned.ok, warned.log).toBe(true);
  expect(warned.log).toMatch(/WARN.*was a link.*unsafe-upgrade/);
});

test('a removal that fails leaves the units as they were', async () => {
  const built = await packagesOf(deb, service('agent', 1, ['a'], 'scripts: {preremove: exit 1}'));
  const script = 'add /built; ! dpkg --remove agent >&2; part state; systemctl is-enabled a.service';
  expect(await judge(deb, { built }, script)).toEqual({ state: 'enabled' });
});

test.each([
  ['removed: [/etc/app.conf]', '/etc/app.conf is still packaged'],
  ['relinked: [/etc/app]', '/etc/app is not packaged'],
])('%s is refused where the files say otherwise', async (entry, message) => {
  const recipe = `${metadata}${installing('mkdir etc; touch etc/app.conf')}upgrade:\n  ${entry}`;
  const built = await docker.tryBuild(await project({ 'recipe.yml': recipe }), await onWorker('bookworm', 'deb'));
  await expectFailure(built, message, entry);
});
