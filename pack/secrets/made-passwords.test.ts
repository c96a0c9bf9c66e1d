import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { folderWith } from '../../test/harness/jobs.ts';
import { disk } from '../runner/disk.ts';
import { withPasswords } from './made-passwords.ts';

const noise = (seed, outputLength) => createHash('shake256', { outputLength }).update(seed).digest();

/** What stands between « and » is drawn anew by the second installation: each letter and digit moves on by one. */
function installation(files, isSecond) {
  const next = (one) => ({ 9: '0', f: 'a', z: 'g', F: 'A', Z: 'G' })[one] ?? String.fromCharCode(one.charCodeAt(0) + 1);
  const drawn = (text) => text.replace(/«(.*?)»/g, (_, value) => (isSecond ? value.replace(/[^\W_]/g, next) : value));
  const contents = (one) => (typeof one === 'function' ? one(isSecond) : drawn(one));
  return folderWith(Object.fromEntries(Object.entries(files).map(([path, one]) => [path, contents(one)])));
}

function judged(written, shipped = {}) {
  const root = installation({ ...written, ...shipped }, false);
  const doubtful = withPasswords({ root, paths: Object.keys(written).map((path) => `/${path}`) }, disk);
  return { doubtful, refused: withPasswords({ root, paths: doubtful, again: installation(written, true) }, disk) };
}

test.each([
  '[client]\nuser     = debian-sys-maint\npassword = «Xk3vT9qLw0ZrB7nd»\n',
  "dbc_dbpass='«r8GhQz2mKp4W»'\n",
  "<?php $dbuser='app'; $dbpass='«r8GhQz2mKp4W»';\n",
  "$config['des_key'] = '«h7Tq0-Zx_4LmPw9sVb2KdYe1»';\n",
  "define('DB_PASSWORD', '«r8GhQz2mKp4W»');\n",
  '{"clientSecret": "«/9fKq2Lx+Vb7TzR0mWc4Hg»=="}',
  '  api-token: «0b1f6c1e-7a52-4d0e-9c3b-5e8f2a6d4c71» # generated\n',
  'export SECRET_KEY=«9f86d081884c7d659a2feaa0c55ad015»\n',
  'requirepass «xkqzvtbwmhrdplgc»\n',
  '<db><password>«r8GhQz2mKp4W»</password></db>',
  'url = postgres://app:«r8Gh»@localhost/app\n',
  'password = «Ohx3eeph»\n',
  '# The first password: «Xk3vT9qLw0ZrB7nd»\n',
  '# Log in with «Xk3vT9qLw0ZrB7nd» at first\n',
  '# password = «k2x9»\n',
  'password = «k2x9»\n',
  'pin = «4711»\n',
  'passphrase: «correct-horse-battery»\n',
  '«r8GhQz2m»\n',
  '«QWKZJXHTRMVBNPLDGFSC»',
  'host = db\nblowfish = «r8GhQz2mKp4W»\n',
  '{"name": "a", "gossip": "«9fKq2Lx+Vb7TzR0mWc4Hg»/=="}',
  'admin:«9f86d081884c7d659a2feaa0c55ad015»\n',
  'exec app --magic «k2x9vq7t» --verbose\n',
  `${'a = b\n'.repeat(174_760)}magic = «Xk3vT9qLw0ZrB7nd»\n`,
])('a generated password is found in text %#', (text) =>
  expect(judged({ 'etc/a b': text }).refused).toEqual(['/etc/a b']),
);

test.each([
  'password\t[success=1 default=ignore]\tpam_unix.so obscure yescrypt',
  '256 SHA256:«Xk3vT9qLw0ZrB7nd+9fKq2Lx/Vb7TzR0mWc4Hg» root@host (ED25519)',
  'proxy_pass http://127.0.0.1:8080/index.html main',
  'public_key = «Xk3vT9qLw0ZrB7nd»',
  'root:$y$j9T$«Xk3vT9qLw0ZrB7nd»:19000:0:99999:7:::',
  'password = "{SSHA}«Xk3vT9qLw0ZrB7nd»"',
  'cluster = «4d23f39a-9ae3-1041-9d6d-45065782c697»\ninstalled = 2027«0102»T«103045»Z',
  '# CRC32 «e74e29e6»\nsecret:: e1NTSEF9«WktmUnhrbmpWQ2FxM3RYQlNvKzIwNnFJb003Tldlb0o»=',
  'InitiatorName=iqn.1993-08.org.debian:01:«5d527cdcd88f»',
  '-----BEGIN DH PARAMETERS-----\n«MIGHAoGBAN/LAzTuI8rskeiAAZ16Gp3c43lIfKZ3av7bULNnBa»\n-----END DH PARAMETERS-----',
  'ssh-ed25519 «AAAAC3NzaC1lZDI1NTE5AAAAIEIbw/b3xep6fhUTCEVwMPM5g9»',
  'node_id = «9f86d081884c7d659a2feaa0c55ad015»\nimage sha256:«9f86d081884c7d659a2feaa0c55ad015»',
  '«9f86d081884c7d659a2feaa0c55ad015»  /etc/app.conf',
  'source = /tmp/app.«Xk3vT9qLw0»/template',
  'ciphers = ECDHE-RSA-AES256-GCM-SHA384\nfolder = /usr/lib64/postgresql/main',
  '1«798885845»',
])('%j needs no second installation', (text) => expect(judged({ 'etc/a': text }).doubtful).toEqual([]));

test.each([
  'password = Xk3vT9qLw0ZrB7nd',
  'secret = testing123',
  '; password = ChangeMePlease1',
  'stamp = 9f86d081884c7d659a2feaa0c55ad015',
])('%j is not generated, which a template or a second installation shows', (text) => {
  expect(judged({ 'etc/a': `at = «12»\n${text}` })).toEqual({ doubtful: ['/etc/a'], refused: [] });
  expect(judged({ 'etc/a': text }, { 'usr/share/template': `at = @NOW@\n${text}` }).doubtful).toEqual([]);
});

test('a copy in a log is no template', () => {
  const text = 'password = «Xk3vT9qLw0ZrB7nd»';
  expect(judged({ 'etc/a': text }, { 'var/log/dpkg.log': text }).refused).toEqual(['/etc/a']);
});

test('a word of a template does not excuse what stands beside it', () => {
  const written = { 'etc/a': 'password = administrator-«k2x9»', 'etc/b': 'a = administrator2+«Xk3vT9qL»' };
  expect(judged(written, { 'usr/template': 'administrator administrator2' }).refused).toEqual(['/etc/a', '/etc/b']);
});

test('a file that holds one word goes by its own name', () => {
  const written = { 'etc/admin.password': '«r8Gh»\n', 'etc/machine-id': '«9f86d081884c7d659a2feaa0c55ad015»\n' };
  expect(judged(written).refused).toEqual(['/etc/admin.password']);
});

test.each(['var/log/a', 'usr/lib/site-packages/a', 'var/cache/app/a', 'root/.cache/a'])(
  'a password without a name is found in %s',
  (path) => expect(judged({ [path]: 'Log in as admin / «Xk3vT9qLw0ZrB7nd»\r\n' }).refused).toEqual([`/${path}`]),
);

test('a password is found in a database, where it runs into the columns beside it', () => {
  const page = (row) => `${'\0'.repeat(2 << 20)}\x05\x17${row}\0\0`;
  const written = {
    'usr/app.db': `SQLite format 3\0${page('admin«r8GhQz2mKp4W»')}`,
    'var/table': page('«9f86d081884c7d659a2feaa0c55ad015»'),
    'var/private/json': page('{"password": "«k2x9»"}'),
    'var/private/ids': page('admin«4d23f39a-9ae3-1041-9d6d-45065782c697»at2027-01-02 «10:30:45.123456»x'),
    'var/private/beside': page('«Xk3v»int4range9subdiff«T9»'),
    'var/private/packed': (isSecond) => Buffer.concat([Buffer.alloc(8), noise(`${isSecond}`, 8 << 20)]),
    'var/format.fmt': (isSecond) => gzipSync(page(noise(`${isSecond}`, 8).toString('hex')), { level: 0 }),
    'usr/lib/index': page('«r8GhQz2mKp4W»'),
  };
  expect(judged(written).refused).toEqual(['/usr/app.db', '/var/table', '/var/private/json', '/usr/lib/index']);
});

test('what the usual generators give is found under any name', () => {
  const draws = (length, encode) =>
    Array.from({ length: 200 }, (_, seed) => [
      `etc/${length}${encode}${seed}`,
      (isSecond) => `magic = ${noise(`${seed}${isSecond}`, 32).toString(encode).slice(0, length)}\n`,
    ]);
  const written = Object.fromEntries([...draws(32, 'hex'), ...draws(16, 'base64'), ...draws(24, 'base64url')]);
  const { refused } = judged(written);
  expect(Object.keys(written).filter((path) => !refused.includes(`/${path}`))).toEqual([]);
});
