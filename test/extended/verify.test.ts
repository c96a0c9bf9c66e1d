import { describe, expect, test } from 'vitest';
import { onWorker } from '../harness/formats.ts';
import { docker, expectFailure, filesIn, project } from '../harness/index.ts';

const recipe = (version: number, command: string, more = ''): string => `name: sample
version: "${version}"
description: |
  Example that is verified
  It holds a few files and nothing that runs.
license: MIT
website: https://example.org
packager: Test <test@example.org>
noarch: true
build: {steps: [{command: ${JSON.stringify(`cd $DESTDIR; mkdir -p etc/sample usr/share/sample/real; echo 1 | tee usr/share/sample/real/a >etc/sample/a.conf; ${command}`)}}]}
${more}`;

const TARGETS = [
  ['bookworm', 'deb', 'lintian'],
  ['almalinux9', 'rpm', 'rpmlint'],
  ['portable', 'rpm', 'rpmlint'],
];

describe.each(TARGETS)('%s/verify', (distro, format, linter) => {
  const verify = async (text: string, previous?: string) => {
    const older =
      previous && (await docker.build(await project({ 'recipe.yml': previous }), await onWorker(distro, format)));
    const contexts = older ? { previous: older.out } : {};
    return docker.tryBuild(await project({ 'recipe.yml': text }), await onWorker(distro, 'verify', { contexts }));
  };
  const reportOf = async ({ ok, log, out }) => {
    expect(ok, log).toBe(true);
    return (await filesIn(out))['report.txt'];
  };

  test("fails on what is left behind and on the linter's errors, unless they are mended or allowed", async () => {
    const [local, script] = [
      'install -D -m 644 etc/sample/a.conf usr/local/share/a',
      'scripts:\n  postinstall: mkdir -p /var/lib/sample; echo >/var/lib/sample/state\n',
    ];
    const failed = await verify(recipe(1, local, script));
    await expectFailure(
      failed,
      '/var/lib/sample/state is left once the packages are gone: remove it in "scripts.purge"',
      'postinstall',
    );
    expect(failed.log).toMatch(new RegExp(`${linter} finds (dir-or-)?file-in-usr-local`));
    const mended = await verify(recipe(1, local, `${script}  purge: rm -r /var/lib/sample\nallow: [usr-local]`));
    expect(await reportOf(mended)).toContain('allowed: usr-local');
  });

  test('names the key that mends an upgrade, and passes with it', async () => {
    const older = recipe(
      1,
      'echo 1 >etc/sample/old.conf; mkdir usr/share/sample/data; echo 1 >usr/share/sample/data/a',
    );
    const link = 'ln -s real usr/share/sample/data';
    const { ok, log } = await verify(recipe(2, link), older);
    expect(ok).toBe(false);
    expect(log).toMatch(/\/usr\/share\/sample\/data .*under "upgrade.relinked"/);
    if (format === 'deb') expect(log).toContain('/etc/sample/old.conf is still there: list it under "upgrade.removed"');
    const keys = 'upgrade: {removed: [/etc/sample/old.conf], relinked: [/usr/share/sample/data]}';
    expect(await reportOf(await verify(recipe(2, link, keys), older))).toMatch(
      /upgraded from 1-.*: the same as a fresh installation/,
    );
  });

  // A portable rpm differs only in its clean system, which the tests above have.
  if (distro === 'portable') return;

  test('names only the folder that becomes a file without its key, and passes with it', async () => {
    const older = recipe(1, 'cd usr/share/sample; mkdir a b; echo 1 | tee a/1 >b/1');
    const newer = (paths: string) =>
      recipe(2, 'cd usr/share/sample; ln -s real a; echo 2 >b', `upgrade: {relinked: [/usr/share/sample/a${paths}]}`);
    expect((await verify(newer(''), older)).log).toContain('list /usr/share/sample/b under "upgrade.relinked"');
    expect(await reportOf(await verify(newer(', /usr/share/sample/b'), older))).toContain('the same as a fresh');
  });

  test("finds what scripts leave in /root and /var/tmp, and do to the system's own files", async () => {
    const settings = distro === 'almalinux9' ? '/etc/os-release' : '/etc/profile';
    const script = `mkdir -p /root /var/tmp; : >/root/.samplerc >/var/tmp/sample; echo "# mine" >>${settings}`;
    const module = 'install -D -m 644 etc/sample/a.conf usr/lib/python3/dist-packages/sample.txt';
    const { log } = await verify(recipe(1, module, `allow: [unportable-module]\nscripts: {postinstall: '${script}'}`));
    for (const text of ['/root/.samplerc is left', '/var/tmp/sample is left', `${settings} is changed`])
      expect(log).toContain(text);
    expect(log).not.toContain('hardcoded-library-path');
  });

  test('refuses an earlier release with a higher version', async () => {
    await expectFailure(await verify(recipe(1, ':'), recipe(2, ':')), 'has a higher version', 'version');
  });
});

test('a package of the base system is verified without being removed', async () => {
  const sample = await project({ 'recipe.yml': recipe(99, ':').replace('name: sample', 'name: hostname') });
  const { out } = await docker.build(sample, await onWorker('bookworm', 'verify'));
  expect((await filesIn(out))['report.txt']).toContain('not removed, as part of the clean system: hostname');
});

test('bookworm/verify finds what a script needs too early, which the tests do not', async () => {
  const verify = async (scripts: string) => {
    const more = `dependencies: {runtime: [netcat-openbsd]${scripts}}\nscripts: {preinstall: nc -h 2>/dev/null}`;
    return docker.tryBuild(await project({ 'recipe.yml': recipe(1, ':', more) }), await onWorker('bookworm', 'verify'));
  };
  expect((await verify(', scripts: []')).log).toContain('apt could not install sample');
  expect((await verify('')).ok).toBe(true);
});
