// The rpm of Enterprise Linux 9, which is 4.16.
import { expect, test } from 'vitest';
import { docker, example } from '../harness/index.ts';
import { relock } from '../harness/locks.ts';
import { workerOn } from '../harness/rpm-workers.ts';
import { readSbom } from '../harness/sboms.ts';

// Debian 11 still has /bin beside /usr/bin, and its usrmerge cannot work in a container.
const merge = `cp -a --remove-destination /bin /sbin /lib /lib64 /usr && python3 -c "import os, shutil; \\
  [(shutil.rmtree('/' + top), os.symlink('usr/' + top, '/' + top)) for top in ('bin', 'sbin', 'lib', 'lib64')]"`;
const worker = await workerOn('bullseye', 'dnf', `${merge} && sh /in/repositories.sh`);
const options = (output: string, args = {}) => ({
  target: `almalinux9/${output}`,
  contexts: { 'tinsmith-almalinux9-worker': `docker-image://${worker}` },
  args,
});

test('a package is built and tested, and that rpm installs and verifies it', async () => {
  const { out, log } = await docker.build(await example('hello'), options('rpm'));
  expect(log).toContain('[test]');
  const script = 'rpm --version; rpm -i --nodeps /built/RPMS/*/*.rpm; rpm -V --nodeps tinsmith-hello; tinsmith-hello';
  const { stdout, stderr } = await docker.run(worker, ['sh', '-ec', script], { mounts: { '/built': out } });
  expect(stdout, stderr).toMatch(/version 4\.16.*\nhello/i);
});

test('its dnf writes a lock and installs from it, and the SBOM has what its database has', async () => {
  const hello = await example('hello');
  expect(await relock(hello, options('container'))).toMatch(/^ {2}glibc 2\.36-1 x86_64 file:/m);
  const { out } = await docker.build(hello, options('sbom', { TINSMITH_LOCK: 'require' }));
  const { purls } = await readSbom(`${out}/tinsmith-hello.image.spdx.json`);
  expect(purls).toContainEqual(expect.stringContaining('pkg:rpm/almalinux/glibc@2.36-1'));
});
