/** An upgrade ends as a fresh installation does, plus what the administrator changed. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseDocument } from '../spec/index.ts';
import { histories } from './fixtures/histories.ts';
import { alpineImage } from './harness/alpine.ts';
import { judge as inContainer } from './harness/formats.ts';
import { pack } from './harness/packing.ts';
import { seeded } from './harness/seeded.ts';
import { fittedTo, judgeUpgrades, MANAGERS, packRelease, withPlainRelease } from './harness/upgrades.ts';

const RELEASES = [0, 1, 2];
const generated = fc
  .sample(histories(RELEASES.length, 60), seeded(4))
  .map((all, index) => ({ histories: all, isIdTaken: index % 2 === 1, disables: index % 3 === 1 }));

describe.each(Object.keys(MANAGERS))('%s', (manager) => {
  async function judge(some, hasCapabilities): Promise<void> {
    const all = [];
    for (const series of some.map((one) => fittedTo(manager, one)))
      all.push({
        ...series,
        files: await Promise.all(RELEASES.map((release) => packRelease(manager, series, release))),
      });
    await judgeUpgrades(manager, all, hasCapabilities);
  }
  const quarter = generated.length / 4;

  test('follows the rule through three releases', () => judge(generated.slice(quarter), true));
  test('follows it where files cannot have capabilities', () => judge(generated.slice(0, quarter), false));
  test("follows it through a release of root's programs alone", () =>
    judge(
      generated.slice(0, quarter).map((one) => withPlainRelease(one, 1)),
      true,
    ));
});

test('an rpm of programs alone keeps the package that it replaces from purging, on a system without the program rpm', async () => {
  const older = await pack('rpm', 'scripts: {postremove: echo removed >>/log, purge: echo purged >>/log}', '');
  const newer = await pack(
    'rpm',
    'packages: {new: {name: successor, description: New, replaces: [foo], conflicts: [foo], files: [/opt/a]}}',
    'mkdir -p $DESTDIR/opt; touch $DESTDIR/opt/a',
  );
  const seen = await inContainer(
    { commands: MANAGERS.rpm, distro: 'portable' },
    { older, newer },
    `add /older/RPMS/*/foo-1*; mv /usr/bin/rpm /opt/other; /opt/other --upgrade /newer/RPMS/*/successor-1*
    part log; cat /log; find /run -name 'tinsmith*'; /opt/other --query --requires successor | grep /bin/sh || :`,
  );
  expect(seen).toEqual({ log: 'removed' });
});

test('pacman replaces a configuration file that moves to another package, unless it was edited', async () => {
  const tree = (text: string) =>
    `mkdir -p $DESTDIR/etc $DESTDIR/opt; cd $DESTDIR; echo ${text} | tee etc/a opt/c >etc/b`;
  const older = await pack('pacman', '', tree('one'));
  const newer = await pack(
    'pacman',
    'revision: 2\npackages: {etc: {description: Settings, files: [/etc/*]}}',
    tree('two'),
  );
  const seen = await inContainer(
    { commands: MANAGERS.pacman, distro: 'portable' },
    { older, newer },
    `for order in 'foo foo-etc' 'foo-etc foo'; do
      { add /older/foo-1*; echo mine >/etc/b; pacman -Udd --noconfirm $(printf '/newer/%s-1* ' $order); } >&2
      part "$order"; grep . /etc/[ab] /etc/[ab].pacnew; pacman -Rddn --noconfirm foo foo-etc >&2; rm -f /etc/[ab].pac*
    done`,
  );
  expect(Object.values(seen)).toEqual(Array(2).fill('/etc/a:two\n/etc/b:mine\n/etc/b.pacnew:two'));
});

test.each(Object.keys(MANAGERS))('%s keeps what was done to configuration files outside /etc', async (manager) => {
  const paths = [
    '/opt/a [b]/etc/deep/edited',
    '/usr/local/etc/edited',
    '/opt/a [b]/etc/deleted',
    '/opt/a [b]/etc/untouched',
  ];
  const quoted = paths.map((path) => `'${path}'`);
  const release = async (revision: number) => {
    const steps = paths.map((path) => `echo ${revision} | install -Dm644 /dev/stdin "$DESTDIR${path}"`);
    return { out: (await pack(manager, `revision: ${revision}\nnoarch: true`, steps.join('\n'))).out };
  };
  const seen = await inContainer(
    { commands: MANAGERS[manager], distro: 'portable', system: manager === 'apk' ? alpineImage : undefined },
    { older: await release(1), newer: await release(2) },
    `add $(find /older -type f -name 'foo*') >&2
    echo mine | tee ${quoted[0]} >${quoted[1]}; rm ${quoted[2]}
    add $(find /newer -type f -name 'foo*') >&2
    part after; for path in ${quoted.join(' ')}; do cat "$path" || echo gone; done`,
  );
  expect(seen).toEqual({ after: 'mine\nmine\ngone\n2' });
});

test('apk keeps edits outside /etc also where no installed package has told it of that folder', async () => {
  const release = async (revision: number, names: string, keys = '') => {
    const steps = `for name in ${names}; do echo ${revision} | install -Dm644 /dev/stdin "$DESTDIR/opt/a [b]/etc/$name"; done
      echo ${revision} | install -Dm644 /dev/stdin $DESTDIR/usr/local/etc/edited`;
    return { out: (await pack('apk', `revision: ${revision}\nnoarch: true\n${keys}`, steps)).out };
  };
  const keys = `upgrade: {removed: ["/opt/a [b]/etc/removed"]}
artifacts: {installed: {/opt/*/etc/data: {config: false}}}
packages: {more: {description: More, files: [/opt/*/etc/moved]}}`;
  const seen = await inContainer(
    { commands: MANAGERS.apk, distro: 'portable', system: alpineImage },
    {
      older: await release(1, 'data dropped edited linked moved removed same unused untouched'),
      newer: await release(2, 'added data edited linked moved same untouched', keys),
    },
    `show() { part $1; grep -r '' . /usr/local/etc | sort; }
    add /older/foo-1* >&2; rm /etc/apk/protected_paths.d/tinsmith-*; cd /opt/a*/etc
    echo mine | tee added data dropped edited moved removed /srv/site >/usr/local/etc/edited
    echo 2 >same; ln -sf /srv/site linked; chmod 600 edited; echo rescued >untouched.apk-edited
    apk add --allow-untrusted /newer/*.apk >&2; mv untouched.apk-old.* /tmp/rescued; show upgraded
    part kinds; readlink linked; stat -c %a edited; cat /tmp/rescued
    apk del foo foo-more >&2; rm -rf ./* /usr/local/etc/*; echo mine >/usr/local/etc/edited
    add /newer/foo-1* >&2; part installed; grep -r '' /usr/local/etc | sort`,
  );
  const kept = (path: string) => [`${path}.apk-new:2`, `${path}:mine`];
  expect(seen.upgraded.split('\n').filter((line) => line !== './linked:mine')).toEqual([
    ...[...kept('./added'), './data:2', './dropped:mine', ...kept('./edited'), './linked.apk-new:2'],
    ...[...kept('./moved'), './removed.apk-old:mine', './same:2', './untouched:2', ...kept('/usr/local/etc/edited')],
  ]);
  expect(seen.kinds).toBe('/srv/site\n600\nrescued');
  expect(seen.installed.split('\n')).toEqual(kept('/usr/local/etc/edited'));
});

test('apk keeps the edits outside /etc of a package that gets a new name, if that has listed their folder', async () => {
  const step = (text) => `echo ${text} | install -Dm644 /dev/stdin $DESTDIR/opt/a/etc/b`;
  const old = parseDocument('recipe.yml', Buffer.from('name: old\nversion: "0.1"\ndescription: Old\nnoarch: true'));
  const renamed = 'noarch: true\nreplaces: [old]\nconflicts: [old]\nprovides: [old]\nallow: [unsafe-upgrade]';
  const seen = await inContainer(
    { commands: MANAGERS.apk, distro: 'portable', system: alpineImage },
    { older: await pack('apk', old, step(1)), newer: await pack('apk', renamed, step(2)) },
    `for listed in yes no; do
      add /older/old-* >&2; echo mine >/opt/a/etc/b; [ $listed = yes ] || rm /etc/apk/protected_paths.d/tinsmith-*
      sed -i /^old/d /etc/apk/world
      part $listed; add /newer/foo-1* >&2; cat /opt/a/etc/b; apk del foo >&2; rm -rf /opt/a
    done`,
  );
  // apk removes the old package before any script of the new one runs. So the recipe has to allow this.
  expect(seen).toEqual({ yes: 'mine', no: '2' });
});

test("a deb that was removed is not taken for another tool's when it comes back", async () => {
  const deb = await pack('deb', 'noarch: true', 'echo one | install -Dm644 /dev/stdin $DESTDIR/etc/foo.conf');
  const seen = await inContainer(
    { commands: MANAGERS.deb, distro: 'portable' },
    { in: deb },
    `{ add /in/foo_*.deb; chmod 664 /etc/foo.conf; dpkg --remove foo; rm /run/tinsmith-*; add /in/foo_*.deb; } >&2
    part mode; stat -c %a /etc/foo.conf`,
  );
  expect(seen).toEqual({ mode: '664' });
});
