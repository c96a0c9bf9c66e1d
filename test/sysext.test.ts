import { readdir } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { tryRun } from '../cli/system/run.ts';
import { extrasImage } from './harness/extras.ts';
import { onWorker } from './harness/formats.ts';
import { docker, expectFailure, metadata, project, uncached } from './harness/index.ts';

const recipe = `${metadata}sources:
  src: {inline: {dir: {files: {app: {contents: data}, app.conf: , app.service: }}}}
dependencies: {sysext: [coreutils]}
artifacts:
  disable_auto_requires: true
  binaries: {src/app: }
  configFiles: {src/app.conf: }
  systemd: {units: {src/app.service: }}
tests: [{name: installed, files: {/usr/bin/app: }}]
`;

test.each([
  ['bookworm', 'sysext', {}, 'sample-v1.0.0-1-bookworm-x86-64', 'ID=_any\n'],
  [
    'almalinux9',
    'testing/sysext',
    { DALEC_SYSEXT_IMAGE_NAME: 'tools.raw', DALEC_SYSEXT_OS_ID: 'flatcar' },
    'tools',
    'ID=flatcar\n',
  ],
])(
  '%s/%s is an EROFS image of the package and its sysext dependencies, but not of theirs',
  async (distro, output, args, name, id) => {
    const worker = await extrasImage();
    const sample = await project({ 'recipe.yml': recipe });
    const options = await onWorker(distro, output, {
      args,
      contexts: { 'tinsmith-bookworm-worker': `docker-image://${worker}` },
    });
    const { out } = await docker.build(sample, options);
    expect(await readdir(out)).toEqual([`${name}.raw`]);

    const script = `fsck.erofs --extract=/tree /out/*.raw >&2 && cd /tree && ls && cat usr/lib/extension-release.d/extension-release.${name} usr/lib/tmpfiles.d/* && find usr`;
    const { stdout, stderr } = await docker.run(worker, ['sh', '-ec', script], { mounts: { '/out': out } });
    expect(stdout, stderr).toContain(
      `usr\n${id}ARCHITECTURE=x86-64\nEXTENSION_RELOAD_MANAGER=1\nC+ "/etc/app.conf" - - - - /usr/share/sample/etc/app.conf\n`,
    );
    expect(stdout.split('\n')).toEqual(
      expect.arrayContaining([
        'usr/bin/app',
        'usr/bin/cat',
        'usr/share/sample/etc/app.conf',
        'usr/lib/systemd/system/multi-user.target.d/10-sample-app.conf',
      ]),
    );
    expect(stdout).not.toContain('libc.so');

    const again = await docker.build(
      sample,
      uncached(options, 'stage artifacts', "gather the extension's files", 'pack sample as a system extension'),
    );
    // `toEqual` would take minutes over these megabytes.
    expect(await tryRun(['cmp', `${out}/${name}.raw`, `${again.out}/${name}.raw`])).toMatchObject({
      status: 0,
      stdout: '',
    });
  },
);

test('a file that an extension cannot hold is refused', async () => {
  const command = 'install -D /dev/null $DESTDIR/var/lib/sample/seed; install -D /dev/null $DESTDIR/opt/sample/kept';
  const sample = await project({ 'recipe.yml': `${metadata}build:\n  steps:\n    - command: ${command}` });
  const contexts = { 'tinsmith-bookworm-worker': `docker-image://${await extrasImage()}` };
  const built = await docker.tryBuild(sample, await onWorker('bookworm', 'sysext', { contexts }));
  await expectFailure(built, /yml:\d+: \/var\/lib\/sample\/seed: a system extension .*\[left-out\]/, 'seed');
});

test("a dependency's file or setgid bit that an extension would lose is refused, until it is allowed", async () => {
  const lossy = recipe.replace('[coreutils]', '[coreutils, passwd, dpkg, e2fsprogs, ca-certificates, base-files]');
  const sample = await project({ 'recipe.yml': lossy });
  const contexts = { 'tinsmith-bookworm-worker': `docker-image://${await extrasImage()}` };
  const options = await onWorker('bookworm', 'sysext', { contexts });
  const built = await docker.tryBuild(sample, options);
  await expectFailure(built, /yml:\d+: \/usr\/bin\/chage, \/usr\/bin\/expiry of passwd: .*\[left-out\]/, 'passwd');
  expect(built.log).not.toMatch(/ of (coreutils|dpkg|e2fsprogs|ca-certificates|base-files): /);
  await sample.write({ 'recipe.yml': `${lossy}allow: ["left-out:/usr/bin/chage", "left-out:/usr/bin/expiry"]` });
  await docker.build(sample, options);
});

test('a password that a script generated is refused only in a file that the extension holds', async () => {
  const sample = await project({
    'recipe.yml': `${recipe}scripts:
  postinstall: echo "password = $(od -An -N16 -tx1 /dev/urandom | tr -d ' ')" | tee /etc/app.conf >/etc/not-packaged`,
  });
  const contexts = { 'tinsmith-bookworm-worker': `docker-image://${await extrasImage()}` };
  const built = await docker.tryBuild(sample, await onWorker('bookworm', 'sysext', { contexts }));
  await expectFailure(built, /yml:\d+: \/etc\/app.conf: .*\[secret-file\]/, 'scripts');
  expect(built.log).not.toContain('/etc/not-packaged: ');
});
