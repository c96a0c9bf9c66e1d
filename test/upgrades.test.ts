/** An upgrade ends as a fresh installation does, plus what the administrator changed. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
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
