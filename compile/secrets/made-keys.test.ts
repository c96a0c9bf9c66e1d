import { execFileSync } from 'node:child_process';
import { createHash, generateKeyPairSync, randomBytes } from 'node:crypto';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { secretIn } from '../../pack/secrets/recognise.ts';
import { KEYS_LEFT_OUT, WRITTEN_BY_SCRIPTS } from '../model/paths.ts';
import { MADE_KEYS } from './made-keys.ts';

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
    staying: paths.filter((path) => !path.startsWith('/var/lib/tinsmith/')).sort(),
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

test('lists what scripts wrote, apart from the records of package managers and the indexes of known tools', () => {
  const settings = `boot/a,etc/a b,opt/app.cache,opt/node_modules/a,root/.cache/a,var/cache/a
    var/cache/debconf/passwords.dat,var/log/apt/term.log`.split(/,|\n +/);
  const others = `boot/initrd.img-6 etc/ld.so.cache usr/lib/jvm/classes.jsa var/cache/debconf/config.dat
    var/cache/fontconfig/a var/lib/rpm/a var/lib/rpmmanifest/a var/log/dpkg.log`.split(/\s+/);
  const written = Object.fromEntries([...settings, ...others].map((path) => [path, `${path}\n`]));
  expect(installed(written, { 'etc/shipped': 'text\n' }, WRITTEN_BY_SCRIPTS).listed).toEqual(
    settings.map((path) => `/${path}`),
  );
});
