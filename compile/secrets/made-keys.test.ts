import { execFileSync } from 'node:child_process';
import { createHash, generateKeyPairSync, randomBytes } from 'node:crypto';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { secretIn } from '../../pack/secrets/recognise.ts';
import { KEYS_LEFT_OUT, MADE_WORDS } from '../model/paths.ts';
import { MADE_KEYS } from './made-keys.ts';
import { withMadePasswords } from './made-passwords.ts';

type Files = Record<string, string | Buffer>;

/** The files that stay of a root which had `shipped`, and into which scripts wrote `written`. */
function installed(written: Files, shipped: Files = {}, list = KEYS_LEFT_OUT): { staying: string[]; listed: string[] } {
  const folder = mkdtempSync(join(tmpdir(), 'keys-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const write = (files: Files, time: number): void => {
    for (const [name, data] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), data, { mode: /private\/|passwords.dat/.test(name) ? 0o600 : 0o644 });
      utimesSync(join(folder, name), time, time);
    }
  };
  const inRoot = (files: Files): Files => Object.fromEntries(Object.entries(files).map(([n, d]) => [`root/${n}`, d]));
  write({ ...MADE_KEYS, 'prelude.sh': `work=${folder}`, started: '', ...inRoot(shipped) }, 1000);
  write(inRoot(written), 2000);
  const root = join(folder, 'root');
  execFileSync('sh', [join(folder, 'made-keys.sh'), 'remove', root]);
  const entries = readdirSync(root, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = entries.map(({ parentPath, name }) => join(parentPath, name).slice(root.length));
  return {
    staying: paths.filter((path) => path !== list).sort(),
    listed: paths.includes(list) ? readFileSync(root + list, 'utf8').match(/.+/g) : [],
  };
}

const rsa = generateKeyPairSync('rsa', { modulusLength: 1024 });
const { privateKey: ec } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
const pem = rsa.privateKey.export({ type: 'pkcs8', format: 'pem' });
const noise = (outputLength: number): Buffer => createHash('shake256', { outputLength }).digest();
const certificate = '-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n';

test.each(
  Object.entries({
    PEM: pem,
    'PEM in JSON': JSON.stringify({ pem }),
    'PKCS#1': rsa.privateKey.export({ type: 'pkcs1', format: 'der' }),
    'PKCS#8': ec.export({ type: 'pkcs8', format: 'der' }),
    'encrypted PKCS#8': ec.export({ type: 'pkcs8', format: 'der', cipher: 'aes-128-cbc', passphrase: 'word' }),
    'SEC 1': ec.export({ type: 'sec1', format: 'der' }),
    WireGuard: `[Interface]\nPrivateKey = ${Buffer.alloc(32, 'key').toString('base64')}\n`,
    age: `AGE-SECRET-KEY-1${'Q'.repeat(58)}\n`,
  }),
)('a key as %s is removed under any name, as it is recognised elsewhere', (_, key) => {
  expect(secretIn('etc/a b', Buffer.from(key))?.kind).toBe('private key');
  expect(installed({ 'etc/a b': key })).toEqual({ staying: [], listed: ['/etc/a b'] });
});

test.each(
  Object.entries({
    'etc/dropbear/host': Buffer.concat([Buffer.from('\0\0\0\x0bssh-ed25519\0\0\0\x40'), Buffer.alloc(64, 7)]),
    'etc/bind/rndc.conf': `key "rndc-key" {\n\tsecret "${'A'.repeat(43)}=";\n};\n`,
    'etc/private/munge.key': randomBytes(128),
    'etc/app/secret_key': `${'5f'.repeat(32)}\n`,
    'var/private/.erlang.cookie': noise(42).toString('base64'),
    'etc/private/short': noise(16),
    'var/private/random-seed': noise(512),
    'var/private/blob': noise(4112),
    'etc/krb5': Buffer.concat([Buffer.from('\x05\x02\0\0\0\x45\0\x01\0\x0bEXAMPLE.ORG\0\x04host'), noise(48)]),
    'etc/nss/key4.db': `SQLite format 3\0${'\0'.repeat(36_000)}sig_key_1b2c3d4e_00000011`,
  }),
)('%s is removed', (path, key) => {
  expect(installed({ [path]: key })).toEqual({ staying: [], listed: [`/${path}`] });
});

test('a key is found in a file of any size, and a large file that only names one stays', () => {
  const filler = 'some text\n'.repeat(200_000);
  const written = {
    'etc/app.conf': filler + pem,
    'etc/private/otp.key': randomBytes(2 << 20),
    'var/index': `${filler}-----BEGIN RSA PRIVATE KEY-----\n${filler}`,
  };
  expect(installed(written)).toEqual({ staying: ['/var/index'], listed: ['/etc/app.conf', '/etc/private/otp.key'] });
});

test('what a package ships stays, and so do its copies, public keys and code that reads keys', () => {
  const written = {
    'etc/copy': pem,
    'etc/public.der': rsa.publicKey.export({ type: 'spki', format: 'der' }),
    'etc/vendor.key': rsa.publicKey.export({ type: 'spki', format: 'pem' }),
    'usr/reader.py': 'BEGIN = "-----BEGIN RSA PRIVATE KEY-----"\n',
  };
  const staying = [...Object.keys(written), 'usr/test.pem'].map((path) => `/${path}`);
  expect(installed(written, { 'usr/test.pem': pem })).toEqual({ staying, listed: [] });
});

test('bytes stay that all may read, that have a structure, or that are an id', () => {
  const written = {
    'etc/noise': noise(32),
    'private/backup': gzipSync(noise(1000)),
    'private/control': Buffer.concat([noise(16), Buffer.alloc(36)]),
    'private/key4.db': 'SQLite format 3\0password\0sig_cert_1b2c3d4e_ce536358',
    'private/node-id': noise(16),
    'private/public.der': rsa.publicKey.export({ type: 'spki', format: 'der' }),
    'private/text': '欢迎使用本系统。\n',
  };
  expect(installed(written)).toEqual({ staying: Object.keys(written).map((path) => `/${path}`), listed: [] });
});

test("a key's certificate goes with it, and the authorities stay", () => {
  const written = {
    'ssl/private/host.key': pem,
    'ssl/private/host.key.pub': 'ssh-rsa AAAA',
    'ssl/private/bundle.crt': certificate + certificate,
    'ssl/certs/host.pem': certificate,
    'ssl/certs/other.pem': certificate,
  };
  expect(installed(written).staying).toEqual(['/ssl/certs/other.pem', '/ssl/private/bundle.crt']);
});

/** The files that are refused, if later steps leave them as in `output`. */
function refused(written: Files, shipped: Files = {}, output = written): Promise<string[]> {
  const { listed } = installed(written, shipped, MADE_WORDS);
  return withMadePasswords(listed, async (path) => Buffer.from(output[path.slice(1)] ?? ''));
}

test.each([
  '[client]\nuser     = debian-sys-maint\npassword = Xk3vT9qLw0ZrB7nd\n',
  "dbc_dbpass='r8GhQz2mKp4W'\n",
  "<?php $dbuser='app'; $dbpass='r8GhQz2mKp4W';\n",
  "$config['des_key'] = 'h7Tq0-Zx_4LmPw9sVb2KdYe1';\n",
  "define('DB_PASSWORD', 'r8GhQz2mKp4W');\n",
  '{"clientSecret": "/9fKq2Lx+Vb7TzR0mWc4Hg=="}',
  '  api-token: 0b1f6c1e-7a52-4d0e-9c3b-5e8f2a6d4c71 # generated\n',
  'export SECRET_KEY=9f86d081884c7d659a2feaa0c55ad015\n',
  'requirepass xkqzvtbwmhrdplgc\n',
  '<db><password>r8GhQz2mKp4W</password></db>',
  'url = postgres://app:r8GhQz2mKp4W@localhost/app\n',
  'password = Ohx3eeph\n',
  "$dbpass='k2x9vq7tz';\n",
  'url = postgres://app:r8GhQz2m@localhost/app\n',
])('%j has a generated password', async (text) => expect(await refused({ 'etc/a b': text })).toEqual(['/etc/a b']));

test.each([
  'password\t[success=1 default=ignore]\tpam_unix.so obscure yescrypt',
  'password_encryption = scram-sha-256',
  '; password = Xk3vT9qLw0ZrB7nd',
  'password = ChangeMePlease1',
  'secret: your-secret-goes-here',
  'password = xxxxxxxxxxxxxxxx',
  'secret = testing123',
  'password = ${DB_PW_X509_V2}',
  'private_key = /etc/ssl/x509/k8s.pem',
  'proxy_pass http://127.0.0.1:8080;',
  'public_key = Xk3vT9qLw0ZrB7nd',
  'token = read_b64(x509_cfg)',
  'root:$y$j9T$Xk3vT9qLw0ZrB7nd:19000:0:99999:7:::',
])('%j has no generated password', async (text) => expect(await refused({ 'etc/a': text })).toEqual([]));

test('a file that is named as a password may hold nothing else', async () => {
  const written = { 'etc/admin.password': 'r8GhQz2mKp4W\n', 'etc/id': 'Xk3vT9qLw0ZrB7nd\n' };
  expect(await refused(written)).toEqual(['/etc/admin.password']);
});

test.each([
  'r8GhQz2m\n',
  'QWKZJXHTRMVBNPLDGFSC',
  'host = db\nblowfish = r8GhQz2mKp4W\n',
  '{"gossip": "9fKq2Lx+Vb7TzR0mWc4Hg/=="}',
  'admin:9f86d081884c7d659a2feaa0c55ad015\n',
])('%j is a password under any name, if its file is kept from others', async (text) =>
  expect(await refused({ 'etc/private/a b': text, 'etc/open': text })).toEqual(['/etc/private/a b']),
);

test("debconf's passwords count, unlike other caches", async () => {
  const text = 'Name: app/pass\nValue: r8GhQz2mKp4W\n';
  const { listed } = installed(
    { 'var/cache/debconf/passwords.dat': text, 'var/cache/private/a': text },
    {},
    MADE_WORDS,
  );
  expect(await withMadePasswords(listed, async () => Buffer.from(text))).toEqual(['/var/cache/debconf/passwords.dat']);
});

test.each([
  'entryUUID: 4d23f39a-9ae3-1041-9d6d-45065782c697\ncreateTimestamp: 20270102103045Z',
  'cluster = 4d23f39a-9ae3-1041-9d6d-45065782c697\ninstalled = 20270102T103045Z',
  'olcRootPW:: e1NTSEF9WktmUnhrbmpWQ2FxM3RYQlNvKzIwNnFJb003Tldlb0o=',
  'InitiatorName=iqn.1993-08.org.debian:01:5d527cdcd88f',
  '-----BEGIN DH PARAMETERS-----\nMIGHAoGBAN/LAzTuI8rskeiAAZ16Gp3c43lIfKZ3av7bULNnBa\n-----END DH PARAMETERS-----',
  'root:$y$j9T$Xk3vT9qLw0ZrB7nd:19000:0:99999:7:::',
  'ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIEIbw/b3xep6fhUTCEVwMPM5g9',
  'node_id = 9f86d081884c7d659a2feaa0c55ad015\nsha256: 9f86d081884c7d659a2feaa0c55ad015',
  'ciphers = ECDHE-RSA-AES256-GCM-SHA384\nfolder = /data/pg15/x86/db01\ndatabase = app_3f9a8b7c6d5e',
  'default-collation=utf8mb4_general_ci',
  '1798885845',
  '10.11.14-MariaDB',
])('%j is no password, though its file is kept from others', async (text) =>
  expect(await refused({ 'etc/private/a': text })).toEqual([]),
);

const SETTING = 'password = Xk3vT9qLw0ZrB7nd\n';

test.each(['usr/share/template', 'var/lib/dpkg/info/a.postinst'])('a password from %s is not generated', async (path) =>
  expect(await refused({ 'etc/a': `host = a\n${SETTING}` }, { [path]: `host = @HOST@\n${SETTING}` })).toEqual([]),
);

test('a password in a module is not refused, nor one that a step has removed or replaced', async () => {
  const written = { 'opt/node_modules/a/test.js': SETTING, 'etc/a': SETTING, 'etc/b': SETTING, 'etc/c': SETTING };
  const output = { ...written, 'etc/a': '', 'etc/b': 'password = r8GhQz2mKp4W\n' };
  expect(await refused(written, {}, output)).toEqual(['/etc/c']);
});
