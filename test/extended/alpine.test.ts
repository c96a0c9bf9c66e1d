// What is Alpine's own. every-format.test.ts has what all formats do.
import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { describe, expect, test } from 'vitest';
import { onCodes } from '../../cli/system/error-codes.ts';
import { alpine, apk } from '../every-format/formats.ts';
import { alpineStandIn } from '../harness/alpine.ts';
import { judge } from '../harness/formats.ts';
import {
  docker,
  example,
  expectFailure,
  filesIn,
  metadata,
  project,
  serve,
  uncached,
  upstreamTarball,
} from '../harness/index.ts';
import { holds } from '../harness/leaks.ts';
import { relock } from '../harness/locks.ts';
import { inside } from '../harness/variants.ts';

const newKey = () =>
  generateKeyPairSync('rsa', {
    modulusLength: 2048,
    publicKeyEncoding: { type: 'spki', format: 'pem' },
    privateKeyEncoding: { type: 'pkcs1', format: 'pem' },
  });
const { publicKey, privateKey } = newKey();
const SIGNER = 'package_config: {signer: {rsa: {secret: key, name: ours}}}\n';
const secrets = { key: privateKey };

/** A signed repository of `greeting` on loopback, which has 1.5 until `version` says otherwise. */
async function serveGreeting() {
  const folders: Record<string, string> = {};
  for (const version of ['1.5', '2.5']) {
    const recipe = `name: greeting\nversion: "${version}"\ndescription: A greeting\nnoarch: true\n${SIGNER}
sources: {greeting: {inline: {file: {contents: "${version}"}}}}\nartifacts: {data_dirs: {greeting: }}`;
    folders[version] = (
      await docker.build(await project({ 'recipe.yml': recipe }), await apk.options('repo', { secrets }))
    ).out;
  }
  const vendor = { version: '1.5', requests: [] as string[], address: '', login: '' };
  vendor.address = await serve(async ({ url = '', headers }, response) => {
    vendor.requests.push(url);
    if (vendor.login && headers.authorization !== `Basic ${btoa(vendor.login)}`)
      return void response.writeHead(401, { 'www-authenticate': 'Basic realm="vendor"' }).end();
    const folder = folders[/-(\d\.5)-/.exec(url)?.[1] ?? vendor.version];
    const body = await readFile(`${folder}${url}`).catch(onCodes(['ENOENT'], undefined));
    response.writeHead(body ? 200 : 404, { 'content-length': body?.length ?? 0 }).end(body);
  });
  return vendor;
}

describe.each([apk, alpine])('$target', (tested) => {
  test('a repository is installed from with every signature checked, and its recipes link to one another', async () => {
    const sample = await example('repository');
    await sample.write({ 'recipe.yml': `repository: {recipes: [greeter/recipe.yml, libgreet/recipe.yml]}\n${SIGNER}` });
    const repo = await docker.build(sample, await tested.options('repo', { secrets }));
    expect(holds(Buffer.from(repo.log), Buffer.from(privateKey.slice(40, 90)))).toBe(false);
    const script = `echo '${newKey().publicKey}' >/etc/apk/keys/ours.rsa.pub
      part 'another key'; apk add -X /repo greeter >&2 || apk verify /repo/*/greeter-1*.apk >&2 || echo refused
      echo '${publicKey}' >/etc/apk/keys/ours.rsa.pub; apk verify /repo/*/*.apk >&2
      apk add -X /repo cmd:greeter >&2; part said; greeter
      part relations; apk info -qR greeter; apk info -qP libgreet
      entries() { tar -xzOf $1 APKINDEX | sort; }
      apk index -q --no-warnings -o /own.tar.gz /repo/*/*.apk; entries /own.tar.gz >/own
      part index; entries /repo/*/APKINDEX.tar.gz | diff /own - | grep '^[-+][A-Za-z]:' | grep -v '^.[cD]:' || :`;
    expect(await judge(tested, { repo }, script)).toEqual({
      'another key': 'refused',
      said: 'Hello, world!',
      relations: expect.stringMatching(/^so:libc.musl-x86_64.so.1\nso:libgreet.so.1\n+so:libgreet.so.1=1$/),
      index: '',
    });
  });
});

test.each([
  ['', 'is missing: pass --secret id=key'],
  [publicKey, 'holds no private RSA key'],
])('a secret that cannot sign is an error at its line', async (key, message) => {
  const sample = await project({ 'recipe.yml': metadata + SIGNER });
  await expectFailure(
    await docker.tryBuild(sample, await apk.options(undefined, key ? { secrets: { key } } : {})),
    message,
    'rsa:',
  );
});

test('OpenRC starts a service, restarts it on an upgrade, keeps it disabled, and stops it on removal', async () => {
  const script = '#!/sbin/openrc-run\nstart() { echo start >>/log; }\nstop() { echo stop >>/log; }\n';
  const release = async (revision: number) => {
    const recipe = `${metadata}revision: ${revision}
sources: {init: {inline: {file: {contents: ${JSON.stringify(script)}, permissions: 0755}}}}
artifacts: {files: {init: {dest: /etc/init.d/sample}}, systemd: {units: {sample.service: {enable: true, start: true}}}}`;
    return docker.build(
      await project({ 'recipe.yml': recipe }),
      await apk.options(undefined, { args: { TINSMITH_STRICT: '1' } }),
    );
  };
  const seen = await judge(
    apk,
    { old: await release(1), new: await release(2) },
    `state() { part $1; cat /log; : >/log; is_enabled sample && echo enabled || :; }
    mkdir -p /run/openrc; openrc default >&2 || :; touch /run/openrc/softlevel
    add /old; state installed; rc-update del sample default >&2; upgrade /new; state upgraded; remove sample; state removed`,
  );
  expect(seen).toEqual({ installed: 'start\nenabled', upgraded: 'stop\nstart', removed: 'stop' });
});

test("xxHash is built in Alpine's image, and runs there", async () => {
  const sample = await project({
    'upstream.tar.gz': await readFile(await upstreamTarball('x/xxhash/xxhash_0.8.1.orig.tar.gz')),
    'recipe.yml': `${metadata}sources: {src: {context: {}, path: upstream.tar.gz, extract: true}}
build: {steps: [uses: make]}`,
  });
  const built = await docker.build(sample, await alpine.options());
  const script = 'add /built; part said; printf a | xxhsum -H0';
  expect(await judge({ ...alpine, system: alpineStandIn }, { built }, script)).toEqual({ said: '550d7456  stdin' });
});

test('a minimal image runs without a shell, lists its packages, and is the same twice', async () => {
  const hello = await example('hello');
  const options = await alpine.options('container', { args: { SOURCE_DATE_EPOCH: '1700000000' } });
  expect((await docker.run(await docker.image(hello, options))).stdout).toBe('Hello, world!\n');
  const files = async (given) => filesIn((await docker.build(hello, given)).out);
  const first = await files(options);
  expect(Object.keys(first)).toEqual(expect.arrayContaining(['etc/passwd', 'etc/ssl/certs/ca-certificates.crt']));
  expect(first).not.toHaveProperty(['bin/busybox']);
  expect(await files(uncached(options, '[alpine] install the package'))).toEqual(first);
  const sbom = (await filesIn((await docker.build(hello, await alpine.options('sbom'))).out))[
    'tinsmith-hello.image.spdx.json'
  ];
  expect(sbom).toContain('pkg:apk/alpine/musl@1.2.5');
});

test('an image has the accounts that BusyBox made, and the sub-packages that the main one needs', async () => {
  const recipe = `${metadata}artifacts: {users: [{name: keeper, uid: 321}], createDirectories: {state: {kept: {user: keeper}}}}`;
  const image = await docker.image(await project({ 'recipe.yml': recipe }), await alpine.options('container'));
  expect((await docker.run(image, ['stat', '-c', '%U %u %G', '/var/lib/kept'])).stdout).toBe('keeper 321 root\n');
  const library = await docker.image(await example('library'), await alpine.options('container'));
  expect((await docker.run(library)).stdout).toBe('4\n');
});

test('a script that fails is not taken for a missing dependency', async () => {
  const sample = await project({ 'recipe.yml': `${metadata}scripts: {postinstall: exit 3}` });
  await expectFailure(await docker.tryBuild(sample, await alpine.options('container')), 'apk failed: its', 'scripts');
});

test('a build dependency meets all its constraints, or is an error at its line', async () => {
  const buildWith = async (constraints: string) => {
    const recipe = `${metadata}dependencies:\n  build:\n    greeting: {version: [${constraints}]}
build: {steps: [command: "echo saw $(cat /usr/share/greeting) # ${randomUUID()}"]}`;
    return docker.tryBuild(await project({ 'recipe.yml': recipe }), await alpine.options());
  };
  expect((await buildWith('"< 2", ">= 1"')).log).toContain('saw 1.5');
  await expectFailure(await buildWith('"< 2", "> 1.6"'), 'cannot satisfy', 'greeting:');
});

test('a lock keeps what a repository has updated until it is refreshed, and a repository needs its key', async () => {
  const vendor = await serveGreeting();
  const recipeWith = (key: string) => `${metadata}dependencies:
  runtime: {greeting: {version: "= 1.5-r1"}, zlib: }
  extra_repos:
    - config: {vendor: {inline: {file: {contents: "${vendor.address}\\n"}}}}
      keys: {ours.rsa.pub: {inline: {file: {contents: ${JSON.stringify(key)}}}}}
`;
  const sample = await project({ 'recipe.yml': recipeWith(newKey().publicKey) });
  await expectFailure(
    await docker.tryBuild(sample, await alpine.options('container')),
    'could not read a repository',
    'extra_repos',
  );

  await sample.write({ 'recipe.yml': recipeWith(publicKey) });
  const options = await alpine.options('container', { args: { TINSMITH_LOCK: 'require' } });
  const lock = await relock(sample, options);
  expect(lock).toMatch(/^ {2}greeting 1\.5-r1 \w+ http:\S+ sha256:.*^ {2}zlib \S+ x86_64 file:/ms);
  Object.assign(vendor, { version: '2.5', requests: [] });
  const seen = async (given) => (await filesIn((await docker.build(sample, given)).out))['usr/share/greeting'];
  expect(await seen(uncached(options, '[alpine] install runtime dependencies'))).toBe('1.5');
  expect(vendor.requests.filter((path) => !path.includes('greeting'))).toEqual([]);

  await sample.write({ 'recipe.yml.lock': lock.replace(/(?<=greeting.* sha256:).*/, '0'.repeat(64)) });
  await expectFailure(await docker.tryBuild(sample, options), 'does not have the hash', 'greeting 1.5');
  await sample.write({ 'recipe.yml': recipeWith(publicKey).replace('= 1.5-r1', '= 2.5-r1') });
  await relock(sample, options);
  expect(await seen(options)).toBe('2.5');
});

test('a variant on Alpine has its packages, its users and its own package, and not its build packages or its login', async () => {
  const vendor = Object.assign(await serveGreeting(), { login: 'ada:opensesame' });
  const sample = await project({
    'recipe.yml': `${metadata}sources: {note: {inline: {file: {contents: packaged}}}}
artifacts: {data_dirs: {note: }}
variants:
  app:
    base: ${await alpineStandIn()}
    apk:
      repositories: [{url: "@vendor ${vendor.address}", keys: {ours.rsa.pub: ${JSON.stringify(publicKey)}}}]
      packages: ["greeting@vendor=1.5-r1"]
    install: {distro: alpine}
    build_packages: [pkgconf]
    builders: [custom: {command: sh -c "apk info -e pkgconf >made"}]
    tests: [{name: reads, steps: [{command: cat made, stdout: {equals: "pkgconf\\n"}}]}]
`,
  });
  const logins = { 'apk-logins': vendor.address.replace('//', `//${vendor.login}@`) };
  const options = { ...(await alpine.options()), target: 'app', secrets: logins };
  const { log, out } = await docker.build(sample, options);
  expect(log + (await readFile(`${out}/etc/apk/repositories`))).not.toContain('opensesame');
  const script = 'id -un; stat -c %U made; cat /usr/share/greeting /usr/share/note; apk info -e pkgconf || :';
  expect(await inside(await docker.image(sample, options), script)).toBe('runuser\nsomebody\n1.5packaged');
  expect(await relock(sample, options)).toMatch(/install variant app apk\n.*^ {2}greeting 1\.5-r1/ms);
  await docker.build(sample, { ...options, args: { TINSMITH_LOCK: 'require' } });
});
