// One base system serves all of these. The extended suite has locks, signatures, arm64 and `tinsmith boot`.
import { readdir, readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { tryRun } from '../cli/system/run.ts';
import { onWorker } from './harness/formats.ts';
import { docker, expectFailure, project } from './harness/index.ts';
import { bootReport, reportingRecipe } from './harness/systems.ts';

const NAME = 'sample-1.0.0-1-bookworm-amd64';
const UEFI = 'boot qemu-system-x86_64 -machine q35 -bios /usr/share/ovmf/OVMF.fd -nic user,model=virtio';
// The smallest kernel, which is the quickest to install and to boot.
const recipeWith = (more = '') => reportingRecipe(more, 'openssh-server, linux-image-cloud-amd64');
const build = async (kind: string, recipe = recipeWith(), more = {}) =>
  docker.tryBuild(await project({ 'recipe.yml': recipe }), await onWorker('bookworm', kind, more));
const identities = new Set<string>();

async function booted(kind: string, files: string[], script: string): Promise<Record<string, string>> {
  const { ok, log, out } = await build(kind);
  expect(ok, log).toBe(true);
  expect((await readdir(out)).sort()).toEqual([...files, 'packages'].map((suffix) => `${NAME}.${suffix}`).sort());
  expect(await readFile(`${out}/${NAME}.packages`, 'utf8')).toMatch(
    /^openssh-server\t.*^sample\t1.0.0-debian12u1\t.*^systemd\t/ms,
  );
  const said = await bootReport(out, script);
  // Each machine makes its own.
  for (const own of [said.id, said.key]) {
    expect(identities).not.toContain(own);
    identities.add(own);
  }
  return said;
}

test('a disk boots with UEFI, and grows to its device', async () => {
  const script = `qemu-img create -f qcow2 -F raw -b /out/*.raw /disk 8G; ${UEFI} -drive file=/disk,if=virtio`;
  expect(await booted('disk', ['raw', 'raw.sha256'], script)).toMatchObject({ gibibytes: '8' });
});

test('an ISO boots', async () => {
  await booted('iso', ['iso', 'iso.sha256'], `${UEFI} -drive file=${NAME}.iso,format=raw,if=virtio,readonly=on`);
});

test('a kernel boots with its initrd', async () => {
  const script =
    'boot qemu-system-x86_64 -nic user,model=virtio -kernel *.vmlinuz -initrd *.initrd -append "$(cat *.cmdline)"';
  await booted('kernel', ['vmlinuz', 'initrd', 'cmdline', 'kernel.sha256'], script);
});

test('an edit of the package installs no base system again, and a disk that is too small says what it takes', async () => {
  const edited = recipeWith('  size: 100M').replace('A sample', `Edited at ${Date.now()}`);
  const built = await build('disk', edited, { expectsCache: true });
  await expectFailure(built, /does not fit on this disk: give it \d+M or more/, 'size:');
  expect(built.ran.filter((name) => /install|initrd/.test(name) && !name.startsWith('[internal]'))).toEqual([
    '[bookworm] install the package',
  ]);
  expect(built.ran).toContain('[bookworm] take the newest kernel');
  expect(built.log).not.toContain('the initrd is made again');
});

test('the initrd follows the settings that a step gives it', async () => {
  const step = '    - write: {path: /etc/modprobe.d/sample.conf, contents: "blacklist floppy\\n"}';
  const { ok, log, out } = await build('kernel', recipeWith(step));
  expect(ok, log).toBe(true);
  // The archive with the system follows uncompressed, at which zstd stops.
  const { stdout } = await tryRun(['sh', '-c', `zstd -dc <${NAME}.initrd | bsdtar -xOf - etc/modprobe.d/sample.conf`], {
    cwd: out,
  });
  expect(stdout).toBe('blacklist floppy\n');
});
