// test/image-secrets.test.ts has the images of debs.
import { expect, test } from 'vitest';
import { alpine } from '../every-format/formats.ts';
import { onWorker } from '../harness/formats.ts';
import { docker, expectFailure, metadata, project } from '../harness/index.ts';
import { withLayers } from '../harness/layers.ts';
import { bootReport, reportingRecipe, SHARED_PACKAGES } from '../harness/systems.ts';

const recipe = `${metadata}scripts:
  postinstall: |
    { echo -----BEGIN PRIVATE KEY-----; echo $$; echo -----END PRIVATE KEY-----; } >/etc/identity
    echo kept >/etc/setting
    (umask 077; printf '\\270\\341J\\300\\337x\\267\\031\\237\\016=\\327w\\215\\205%s' $$ >/etc/identity2)
variants: {app: {install: {distro: alpine}}}
`;

test.each([
  ['an rpm', () => onWorker('almalinux9', 'container')],
  ['an apk', () => alpine.options('container')],
  ['an apk in a variant', async () => ({ ...(await alpine.options()), target: 'app' })],
])('the script of %s leaves its key in no layer', async (_, options) => {
  const { layered, log } = await withLayers(await project({ 'recipe.yml': recipe }), await options());
  expect(layered.filter((path) => /^etc\/(identity|setting)/.test(path))).toEqual(['etc/setting']);
  expect(log).toMatch(/WARN: .*share them: \/etc\/identity, \/etc\/identity2\./);
});

const passwords = `scripts:
  postinstall: |
    read -r noise </dev/urandom
    random=$(printf %x $(($$ * 1234567890123457)))
    echo "password = $random" >/etc/made.cnf
    echo "password = Xk3vT9qLw0ZrB7nd" >/etc/fixed.cnf
`;
const hidden = '    echo "gossip = a$random" >/etc/hidden.cnf\n';

test.each([
  ['an rpm', () => onWorker('almalinux9', 'container')],
  ['an apk', () => alpine.options('container')],
])('the password that the script of %s generated is refused, and not one that it spells out', async (_, options) => {
  const built = await docker.tryBuild(await project({ 'recipe.yml': metadata + passwords + hidden }), await options());
  await expectFailure(built, /\/etc\/made.cnf: .*\[secret-file\]/, 'scripts');
  expect(built.log).toContain('/etc/hidden.cnf: ');
  expect(built.log).not.toContain('/etc/fixed.cnf: ');
});

test('a system refuses a generated password that no step removes, and nothing of the distro', async () => {
  const system = `    echo "password = $random" >/etc/removed.cnf
system: {packages: [${SHARED_PACKAGES}], steps: [{command: rm /etc/removed.cnf}]}`;
  const sample = await project({ 'recipe.yml': metadata + passwords + system });
  const built = await docker.tryBuild(sample, await onWorker('bookworm', 'kernel'));
  await expectFailure(built, /with a step.*\[secret-file\]/, 'scripts');
  expect(new Set(built.log.match(/\S+(?=: a package's script generated)/g))).toEqual(new Set(['/etc/made.cnf']));
});

test('of real servers and their databases, only what a script generated as a password is refused', async () => {
  const servers = 'dovecot-core, exim4-daemon-light, mariadb-server, open-iscsi, postgresql, slapd, sqlite3';
  const recipe = `${metadata}dependencies: {runtime: [${servers}]}
allow: [key-left-out]
scripts:
  postinstall: |
    sqlite3 /srv/made.db "create table t (a, b); insert into t values ('admin', hex(randomblob(12)))"
    sqlite3 /srv/fixed.db "create table t (a, b); insert into t values (datetime(), hex('a fixed text'))"
    echo "pin = $(shuf -n 1 -i 100000-999999)" >/etc/short.cnf
    echo "magic $(date +%s | sha256sum | base64 | head -c 20)" >/etc/timed.cnf
`;
  const built = await docker.tryBuild(await project({ 'recipe.yml': recipe }), await onWorker('bookworm', 'container'));
  expect(new Set(built.log.match(/\S+(?=: a package's script generated)/g)), built.log).toEqual(
    new Set(['/etc/short.cnf', '/etc/timed.cnf', '/srv/made.db']),
  );
});

test("a system has no key of its package's script, and a machine runs that again as it first boots", async () => {
  const more = `    - command: sed -i '$a say own "$(head -n 1 /etc/identity)"' /usr/bin/report
scripts: {postinstall: "[ -e /etc/identity ] || openssl genpkey -algorithm ed25519 -out /etc/identity"}
tests: [{name: no key, files: {/etc/identity: {not_exist: true}}}]`;
  const sample = await project({ 'recipe.yml': reportingRecipe(more, 'openssh-server, linux-image-cloud-amd64') });
  const { out } = await docker.build(sample, await onWorker('bookworm', 'kernel'));
  const script =
    'boot qemu-system-x86_64 -nic user,model=virtio -kernel *.vmlinuz -initrd *.initrd -append "$(cat *.cmdline)"';
  expect((await bootReport(out, script)).own).toBe('-----BEGIN PRIVATE KEY-----');
});
