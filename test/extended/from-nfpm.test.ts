/** The recipe that init writes gives what nFPM gives, and follows it on a machine. */
import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { GORELEASER_PROJECT, NFPM_PROJECT } from '../fixtures/nfpm.ts';
import { alpineImage } from '../harness/alpine.ts';
import { installation, runCommand } from '../harness/command.ts';
import { deb, judge, onWorker } from '../harness/formats.ts';
import { docker, project } from '../harness/index.ts';
import { folderWith, shell } from '../harness/jobs.ts';
import { converted, packConverted } from '../harness/nfpm.ts';
import { retryingGoProxy } from '../harness/retries.ts';
import { authorities } from '../harness/toolchains.ts';
import { MANAGERS } from '../harness/upgrades.ts';
import { nfpm } from '../harness/upstream.ts';

const PURGE = { deb: 'dpkg --purge frob', rpm: 'rpm --erase frob', apk: 'apk del frob' };
/** An upgrade from nFPM's package runs that one's scripts for a removal. */
const UPGRADE = {
  deb: 'preremove upgrade earlier\npreinstall upgrade earlier\npostremove upgrade earlier\npostinstall configure earlier',
  rpm: 'preinstall 2\npreremove 1\npostremove 1\npostinstall 2',
  apk: 'postupgrade',
};

async function initialised(contents: Record<string, string>) {
  const files = await project(contents);
  const { status, stderr } = await runCommand(await installation(), ['init'], { cwd: files.dir });
  expect(status, stderr).toBe(0);
  await files.write({ 'recipe.yml': await readFile(`${files.dir}/recipe.yml`, 'utf8') });
  return files;
}

test.each(Object.keys(PURGE))("the %s installs and goes as nFPM's does, and upgrades from it", async (format) => {
  const folder = folderWith(NFPM_PROJECT);
  // apk refuses the folders that nFPM writes for a tree. A folder as a plain source gives the same files.
  if (format === 'apk') shell("sed -i 's/ type: tree,//' nfpm.yaml", folder);
  shell(`chmod -R go=rX .; VERSION=1.1.0 ${await nfpm()}/nfpm package -p ${format} -t old.${format}`, folder);
  const { text } = await converted(folder, 'nfpm.yaml', { VERSION: '1.2.0' });
  if (format === 'deb') {
    const built = await docker.build(
      await initialised(NFPM_PROJECT),
      await onWorker('bookworm', 'deb', { args: { VERSION: '1.2.0' } }),
    );
    shell(`cp $(find '${built.out}' -name '*.deb') new.deb`, folder);
  } else shell(`cp '${(await packConverted(format, folder, text)).file}' new.${format}`, folder);
  const seen = await judge(
    { commands: MANAGERS[format], distro: 'bookworm', system: format === 'apk' ? alpineImage : undefined },
    { in: { out: folder } },
    `calls() { part "$1"; ${format === 'apk' ? "cut -d ' ' -f 1" : 'cat'} /tmp/calls; rm /tmp/calls; }
    files() { part "$1"; find /etc /opt /usr/bin /usr/share /var/lib /var/log \\( -path '*/frob*' -o -name frb \\) ! -path '*/doc/*' ! -path '*/dpkg/*' | sort | xargs stat -c '%N %a %U:%G'; }
    for one in old new; do
      add /in/$one.${format} >&2; files "$one files"; ${PURGE[format]} >&2; calls "$one calls"
      rm -rf /etc/frob /opt/frob /usr/share/frob /var/lib/frob /var/log/frob
    done
    add /in/old.${format} >&2; rm /tmp/calls; echo edited >/etc/frob/frob.conf
    add /in/new.${format} >&2; calls upgrade; files upgraded; part config; cat /etc/frob/frob.conf`,
  );
  expect(seen['old files']).toMatch(/frob\.conf'? 640 root:daemon/);
  expect(seen['new files']).toBe(seen['old files']);
  expect(seen['new calls']).toBe(seen['old calls']);
  expect(seen.upgraded.replace(/.*apk-new.*\n/, '')).toBe(seen['new files']);
  expect([seen.upgrade, seen.config]).toEqual([UPGRADE[format], 'edited']);
});

test("GoReleaser's hooks and builds become steps", async () => {
  const files = await initialised(GORELEASER_PROJECT);
  const args = { PACKAGE_VERSION: '1.2.0', SHORT_COMMIT: 'abc123', TINSMITH_GOMOD_PROXY: await retryingGoProxy() };
  const built = await docker.build(files, await onWorker('bookworm', 'deb', { args, secrets: await authorities() }));
  const seen = await judge(
    deb,
    { built },
    'add /built; part ran; /usr/sbin/frobctl 2>&1; cat /usr/share/frob/deb.bash',
  );
  expect(seen.ran).toMatch(/^v1\.2\.0 a\w\w64 abc123\ncomplete$/);
});
