import { execFileSync } from 'node:child_process';
import { generateKeyPairSync, randomBytes } from 'node:crypto';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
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
      writeFileSync(join(folder, name), data, { mode: name.includes('private/') ? 0o600 : 0o644 });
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
])('%j has a generated password', async (text) => expect(await refused({ 'etc/a b': text })).toEqual(['/etc/a b']));

test.each([
  'password\t[success=1 default=ignore]\tpam_unix.so obscure yescrypt',
  'password_encryption = scram-sha-256',
  '; password = Xk3vT9qLw0ZrB7nd',
  'password = ChangeMePlease1',
  'secret: your-secret-goes-here',
  'password = xxxxxxxxxxxxxxxx',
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

const SETTING = 'password = Xk3vT9qLw0ZrB7nd\n';

test.each(['usr/share/template', 'var/lib/dpkg/info/a.postinst'])('a password from %s is not generated', async (path) =>
  expect(await refused({ 'etc/a': `host = a\n${SETTING}` }, { [path]: `host = @HOST@\n${SETTING}` })).toEqual([]),
);

test('a password in a module is not refused, nor one that a step has removed or replaced', async () => {
  const written = { 'opt/node_modules/a/test.js': SETTING, 'etc/a': SETTING, 'etc/b': SETTING, 'etc/c': SETTING };
  const output = { ...written, 'etc/a': '', 'etc/b': 'password = r8GhQz2mKp4W\n' };
  expect(await refused(written, {}, output)).toEqual(['/etc/c']);
});
