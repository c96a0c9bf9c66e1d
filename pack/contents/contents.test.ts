import { generateKeyPairSync } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { dpkgDeb } from '../../test/fixtures/dpkg-deb.ts';
import { folderWith, localSystem, shell } from '../../test/harness/jobs.ts';
import { pack } from '../../test/harness/packing.ts';
import { signApk } from '../formats/apk/sign.ts';
import { disk } from '../runner/disk.ts';
import { sameContents } from './contents.ts';
import { readContents } from './read.ts';

const read = (path: string) => readContents(localSystem(), path);

describe('a package is the same', () => {
  async function expectSame(unsigned: string, signed: string, other: string) {
    expect(disk.read(signed).equals(disk.read(unsigned))).toBe(false);
    const [a, b, c] = await Promise.all([unsigned, signed, other].map(read));
    expect([sameContents(a, b), sameContents(a, c)]).toEqual([true, false]);
  }
  const copyOf = (file: string, name: string) => `${folderWith({ [name]: disk.read(file) })}/${name}`;
  const sample = async (format: string, license: string) =>
    (await pack(format, `license: ${license}`, 'mkdir -p $DESTDIR/opt; echo a >$DESTDIR/opt/a')).fileOf();

  test('after an apk is signed', async () => {
    const file = await sample('apk', 'MIT');
    const signed = copyOf(file, 'a.apk');
    const pem = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ type: 'pkcs8', format: 'pem' });
    const own = folderWith({ key: pem });
    const job = { folder: own, keys: [{ path: `${own}/key`, name: 'a.rsa.pub' }], fingerprints: undefined };
    signApk(job, localSystem());
    const fingerprints = `${disk.read(`${own}/fingerprints`)}`;
    signApk({ ...job, folder: signed.replace('/a.apk', ''), fingerprints }, localSystem());
    await expectSame(file, signed, await sample('apk', 'ISC'));
  });

  test('after an rpm is signed', async () => {
    const file = await sample('rpm', 'MIT');
    const signed = copyOf(file, 'a.rpm');
    shell(`export GNUPGHOME=${folderWith()}; trap 'gpgconf --kill gpg-agent' EXIT
      gpg --batch --passphrase '' --quick-generate-key a@example.org rsa2048
      rpmsign --define "__gpg $(command -v gpg)" --define '_gpg_name a@example.org' --addsign ${signed}`);
    await expectSame(file, signed, await sample('rpm', 'ISC'));
  });

  test('after a deb is signed', async () => {
    const file = dpkgDeb();
    const signed = copyOf(file, 'a.deb');
    shell(`ar q ${signed} _gpgorigin`, folderWith({ _gpgorigin: 'signature' }));
    await expectSame(file, signed, dpkgDeb('-Znone', 'chmod 755 raised'));
  });
});
