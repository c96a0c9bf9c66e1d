import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { beforeAll, describe, expect, test } from 'vitest';
import { deb, formats, judge, onWorker } from './harness/formats.ts';
import { type BuildOptions, docker, expectFailure, metadata, project, scratchFolder } from './harness/index.ts';
import { holds, leaksOf } from './harness/leaks.ts';

const recipe = `${metadata}sources: {note: {inline: {file: {contents: signed}}}}
artifacts: {docs: {note: }}
package_config:
  signer:
    gpg: {secret: key}
`;

const withPassphrase = recipe.replace('secret: key', 'secret: key, passphrase_secret: phrase');
const PASSPHRASE = 'a "long" $pass phrase';

const keys = { out: '' };
const key = (name: string) => readFile(`${keys.out}/${name}`, 'utf8');

/** A piece of the first key's private exponent, which follows the 273 public bytes of an RSA key of this size. */
const privatePart = async () => (await readFile(`${keys.out}/one.bin`)).subarray(300, 332);

beforeAll(async () => {
  keys.out = await scratchFolder();
  await judge(
    deb,
    { keys },
    `make_key() {
      gpg --batch --pinentry-mode loopback --passphrase "$2" --quick-generate-key "$1@example.org" rsa2048 sign
      gpg --batch --pinentry-mode loopback --passphrase "$2" --armor --export-secret-keys "$1@" >"/keys/$1"
      gpg --dearmor <"/keys/$1" >"/keys/$1.bin"
      gpg --armor --export "$1@" >"/keys/$1.pub"
    }
    make_key one '' && make_key two '' && make_key locked '${PASSPHRASE}'`,
  );
});

test('gpg signs the SBOM and the .buildinfo, which have the hashes of the signed files', async () => {
  const sample = await project({ 'recipe.yml': `${recipe.replace('signed', 'described')}  sbom: true\n` });
  const built = await docker.build(sample, await onWorker('bookworm', 'deb', { secrets: { key: await key('one') } }));
  const script = `gpg --import /keys/one.pub; cd /built; gpg --verify sample.spdx.json.asc
    gpg --decrypt ./*.buildinfo | awk 'length($1) == 64 { print $1 "  " $3 }' >/tmp/sums; part sums; sha256sum -c /tmp/sums`;
  expect((await judge(deb, { built, keys }, script)).sums).toMatch(/^\S+\.dsc: OK\n\S+\.deb: OK$/);
});

const verify = {
  deb: `gpg --import "/keys/$1.pub" && cd "$2" && gpg --verify ./*.dsc && gpg --verify ./*.changes && gpg --verify ./*.deb.asc &&
    grep -q "$(sha256sum ./*.dsc | cut -c 1-64) $(stat -c %s ./*.dsc) " ./*.changes && dpkg-source -x ./*.dsc "$GNUPGHOME/source"`,
  rpm: `rpm --dbpath "$GNUPGHOME" --import "/keys/$1.pub" &&
    [ "$(rpm --dbpath "$GNUPGHOME" -K "$2"/RPMS/*/*.rpm "$2"/SRPMS/*.rpm | grep -c 'signatures OK')" = 2 ]`,
};

describe.each(formats)('gpg on a $format', (format) => {
  test("signs with the key of this build, never with another's cached signature, and keeps the key to itself", async () => {
    const sample = await project({ 'recipe.yml': recipe });
    const signed = async (name: string, more: BuildOptions) =>
      docker.build(
        sample,
        await onWorker(format.distro, format.format, { secrets: { key: await key(name) }, ...more }),
      );
    const signing = 'sign the packages';
    const one = await signed('one', { mustRun: [signing] });
    const two = await signed('two', { mustRun: [signing] });
    const again = await signed('one', { expectsCache: true });
    expect(again.cached, `these ran: ${again.ran}`).toContain(signing);
    expect(again.ran.filter((name) => name.endsWith('for secrets'))).toEqual([
      '[internal] search the package and the source package for secrets',
    ]);

    const { verdicts } = await judge(
      format,
      { keys, one, two, again },
      `accepts() ( export GNUPGHOME="$(mktemp -d)"; ${verify[format.format]} ) >&2
      part verdicts
      for key in one two; do for build in one two again; do
        if accepts $key /$build; then echo "$key signed $build"; fi
      done; done`,
    );
    expect(verdicts.split('\n')).toEqual(['one signed one', 'one signed again', 'two signed two']);

    expect(await leaksOf(one, await privatePart())).toEqual([]);
  });

  test('takes the passphrase of a key from a second secret, and keeps that to itself', async () => {
    const sample = await project({ 'recipe.yml': withPassphrase });
    const secrets = { key: await key('locked'), phrase: `${PASSPHRASE}\n` };
    const built = await docker.build(sample, await onWorker(format.distro, format.format, { secrets }));
    await judge(
      format,
      { keys, built },
      `export GNUPGHOME="$(mktemp -d)"; set -- locked /built; ${verify[format.format]}`,
    );
    expect(await leaksOf(built, Buffer.from(PASSPHRASE))).toEqual([]);
  });

  test('the search for the key finds one that is planted, armoured or binary, in every part of the result', async () => {
    const armoured = await key('one');
    const sample = await project({
      'key/armoured': armoured,
      'key/binary': await readFile(`${keys.out}/one.bin`),
      'recipe.yml': `${metadata}sources: {key: {context: {}, path: key}}
build: {steps: [{command: "cat key/armoured # ${randomUUID()}"}]}
artifacts: {data_dirs: {key: }}
allow: [secret-file]
scripts: {postinstall: ${JSON.stringify(`: '${armoured}'`)}}
`,
    });
    const built = await docker.build(sample, await onWorker(format.distro, format.format));
    const [archives, header] = {
      deb: [['_amd64.deb', '.orig.tar.gz'], '_amd64.deb.d/DEBIAN/postinst'],
      rpm: [['.x86_64.rpm', '.src.rpm'], '.x86_64.rpm'],
    }[format.format];
    const files = archives.flatMap((archive) => ['armoured', 'binary'].map((name) => `${archive}.d/.*/${name}`));
    const found = await leaksOf(built, await privatePart());
    for (const place of ['^log', header, ...files]) expect(found).toContainEqual(expect.stringMatching(`${place}$`));
    expect(holds(Buffer.from(await key('one.pub')), await privatePart())).toBe(false);
  });
});

test('a secret that is missing, no private key or locked names the line', async () => {
  const sample = await project({ 'recipe.yml': recipe });
  const failure = async (secrets, message) =>
    expectFailure(
      await docker.tryBuild(sample, await onWorker('bookworm', 'deb', { secrets })),
      message,
      'gpg: {secret: key',
    );
  await failure({}, 'the build secret "key" is missing: pass --secret id=key');
  await failure({ key: await key('one.pub') }, 'holds no private key');
  await failure({ key: await key('locked') }, 'needs the right one in "passphrase_secret"');
  await sample.write({ 'recipe.yml': withPassphrase });
  await failure({ key: await key('locked') }, 'the build secret "phrase" is missing');
  await failure({ key: await key('locked'), phrase: 'wrong' }, 'needs the right one');
});
