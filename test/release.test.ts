/** Releases of a Go daemon are published on a web server, from which the real package managers take them. */
import { readdir, rm } from 'node:fs/promises';
import { beforeAll, expect, test } from 'vitest';
import { run } from '../cli/system/run.ts';
import { workerFor } from './harness/formats.ts';
import { type BuildOptions, docker, expectFailure, project } from './harness/index.ts';
import { CLIENTS, type Client, linesFor, machineWith, signingKeys, webSite } from './harness/releases.ts';

const MAIN = `package main

import "os"

var version string

func main() { os.Stdout.WriteString(version + "\\n") }
`;

interface Choices {
  readonly keys?: readonly string[];
  readonly targets?: string;
  readonly more?: string;
  readonly mode?: string;
}

function recipeFor(
  url: string,
  version: string,
  { keys = ['old'], targets, more = '', mode = '0755' }: Choices,
): string {
  const [gpg, rsa] = [keys, keys.map((key) => `${key}-rsa`)].map((all) => JSON.stringify(all));
  return `name: daemon
version: ${version}
description: A <small> daemon
license: MIT
vendor: Example
sources: {bin: {context: {}, includes: [daemon]}}
artifacts: {binaries: {bin/daemon: {permissions: ${mode}}}}
package_config: {signer: {gpg: {secret: ${gpg}}}}
targets: {apk: {package_config: {signer: {rsa: {secret: ${rsa}, name: ${rsa}}}}}}
release:
  targets: [${targets ?? 'portable/deb, portable/rpm, portable/apk, portable/pacman, portable/tar'}]
  url: ${url}
${more}`;
}

let secrets: Record<string, string>;
beforeAll(async () => {
  secrets = await signingKeys();
});

async function tryRelease(url: string, version: string, choices: Choices = {}, options: BuildOptions = {}) {
  const sample = await project({ 'recipe.yml': recipeFor(url, version, choices), 'main.go': MAIN });
  const build = ['go', 'build', '-trimpath', `-ldflags=-s -w -X main.version=${version}`, '-o', 'daemon', 'main.go'];
  await run(build, { cwd: sample.dir, env: { CGO_ENABLED: '0' } });
  const contexts = { 'tinsmith-portable-worker': `docker-image://${await workerFor('portable')}`, ...options.contexts };
  return docker.tryBuild(sample, { target: 'release', secrets, ...options, contexts });
}

async function release(...args: Parameters<typeof tryRelease>): Promise<string> {
  const { ok, log, out } = await tryRelease(...args);
  expect(ok, log).toBe(true);
  return out;
}

const differences = (a: string, b: string) =>
  run(['sh', '-c', 'diff -rq "$0" "$1" | grep -v "^Only in $1" || :', a, b]);

test('every client follows the page through three releases, a snapshot and a change of key, and rolls back', async () => {
  const site = await webSite();
  const clients = Object.keys(CLIENTS) as Client[];
  const [first, ...machines] = await Promise.all([release(site.url, '1.0.0'), ...clients.map(machineWith)]);
  /** Runs a script on each machine, which then has this version. */
  async function expectAfter(script: (client: Client) => string, version: string): Promise<void> {
    const seen = machines.map(async (machine, at) => [
      clients[at],
      await machine(`${script(clients[at])}\ndaemon`, version, site.url),
    ]);
    expect(await Promise.all(seen)).toEqual(clients.map((client) => [client, version]));
  }
  const upgradesTo = (version: string) => expectAfter((client) => CLIENTS[client].upgrade, version);
  const rollsBackTo = (version: string) => expectAfter((client) => CLIENTS[client].rollBack, version);

  await site.upload(first);
  const page = await site.read('index.html');
  expect(page).toContain('A &lt;small&gt; daemon');
  await expectAfter((client) => linesFor(page, client), '1.0.0');
  expect(await site.read('apt/dists/portable/Release')).toMatch(/^Origin: Example\nSuite: portable\n/);
  await run(['sha256sum', '--check', 'SHA256SUMS'], { cwd: `${site.folder}/files/1.0.0` });

  // In the middle of the upload, all is there but the files that clients read first.
  const snapshot = await release(site.url, '1.0.0-3-gabcdef0', { keys: ['new', 'old'] });
  await site.upload(
    snapshot,
    (path) => !/(Release(\.gpg)?|repomd\.xml.*|APKINDEX.*|\.(db|files)(\..*)?|\.json)$/.test(path),
  );
  await machines[0]('rm -r /var/lib/apt/lists');
  await upgradesTo('1.0.0');
  await site.upload(snapshot);
  await upgradesTo('1.0.0-3-gabcdef0');

  await site.upload(await release(site.url, '1.1.0', { keys: ['new'] }));
  await upgradesTo('1.1.0');
  await rollsBackTo('1.0.0');

  site.requests.length = 0;
  const last = { keys: ['new'], more: '  keep: 2', mode: '0555' };
  await site.upload(await release(site.url, '2.0.0', last));
  expect(site.requests.filter((path) => /daemon.*1\.0\.0/.test(path))).toEqual([]);
  expect(await site.read('files/2.0.0/changes.txt')).toContain('/usr/bin/daemon: mode -rwxr-xr-x -> -r-xr-xr-x');
  const obsolete = (await site.read('obsolete.txt')).trim().split('\n');
  expect(obsolete).toEqual(
    expect.arrayContaining([
      'apt/pool/portable/daemon_1.0.0-1_amd64.deb',
      'pacman/x86_64/daemon-1.0.0-1-x86_64.pkg.tar.zst.sig',
    ]),
  );
  for (const path of obsolete) await rm(`${site.folder}/${path}`);
  await upgradesTo('2.0.0');
  await rollsBackTo('1.1.0');

  const again = await release(site.url, '2.0.0', last, { args: { BUILDKIT_SANDBOX_HOSTNAME: `again-${Date.now()}` } });
  expect(await differences(again, site.folder)).toBe('');
});

test('a build that cannot be sure of what is published outputs nothing', async () => {
  const site = await webSite();
  const only = { targets: 'portable/deb' };
  await site.upload(await release(site.url, '1.0.0', only));
  const top = 'apt/dists/portable';
  const [hash] = await readdir(`${site.folder}/${top}/main/binary-amd64/by-hash/SHA256`);
  const manifest = await site.read(`${top}/Release`);
  const cases = [
    [{ [`${top}/InRelease`]: 500 }, /InRelease cannot be read/],
    [{ [`${top}/Release`]: 403 }, /Release is forbidden/],
    [{ [`${top}/Release`]: manifest.replace('Example', 'Another') }, /has no good signature/],
    [{ [`${top}/main/binary-amd64/by-hash/SHA256/${hash}`]: 'cut' }, /does not have the hash/],
    [{ [`${top}/InRelease`]: 404, [`${top}/Release.gpg`]: 404 }, /is not signed/],
    [{ [`${top}/InRelease`]: 404, [`${top}/Release.gpg`]: 404, [`${top}/Release`]: 404 }, /is missing, or older/],
  ] as const;
  for (const [faults, message] of cases) {
    site.faults = faults;
    const built = await tryRelease(site.url, '1.1.0', only);
    await expectFailure(built, message, /sign/.test(message.source) ? 'signer:' : 'url:');
    expect(await readdir(built.out)).toEqual([]);
  }
  site.faults = {};
  await expectFailure(
    await tryRelease(site.url, '1.1.0', { ...only, keys: ['new'] }),
    /list the key that signed it/,
    'signer:',
  );
  await expectFailure(
    await tryRelease(site.url, '1.0.0', { ...only, mode: '0555' }),
    /with other contents/,
    'version:',
  );
  await expectFailure(
    await tryRelease(site.url, '0.9', { ...only, more: '  keep: 1' }),
    /is older than all/,
    'version:',
  );
  expect((await tryRelease(site.url, '0.9', only)).log).toContain('daemon 1.0.0-1 is published and newer');
  await expectFailure(await tryRelease(site.url, '1.1.0', { ...only, mode: '04755' }), /new-setuid/, 'version:');
});

test('the flat repository adds to the one in the context "previous"', async () => {
  const options = { target: 'portable/rpm/repo' };
  const previous = await release('""', '1.0.0', {}, options);
  const out = await release('""', '1.1.0', {}, { ...options, contexts: { previous } });
  const primary = await run(['sh', '-c', 'gzip -dc "$0"/repodata/*-primary.xml.gz | grep -o "href=.*"', out]);
  expect(primary.match(/RPMS\/x86_64\/[^"]*/g)).toEqual(
    ['1.0.0', '1.1.0'].map((one) => `RPMS/x86_64/daemon-${one}-1.x86_64.rpm`),
  );
  const changed = await tryRelease('""', '1.0.0', { mode: '0555' }, { ...options, contexts: { previous } });
  await expectFailure(changed, /daemon-1.0.0-1.*rpm is in the context "previous" with other contents/, 'version:');
});

test('a successor that a published version outranks in one format is refused there, unless that is allowed', async () => {
  const options = { target: 'portable/deb/repo' };
  const next = { ...options, contexts: { previous: await release('""', '1.0-rc.1', {}, options) } };
  const refused = await tryRelease('""', '1.0-rc2', {}, next);
  await expectFailure(refused, /daemon 1.0~rc.1-1 is published, .* above its successor 1.0~rc2-1/, 'version:');
  await release('""', '1.0-rc2', { more: 'allow: [older-release]' }, next);
  expect(await tryRelease('""', '0.9', {}, next)).toMatchObject({
    ok: true,
    log: expect.stringContaining('and newer'),
  });
});
