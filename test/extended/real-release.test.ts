/** A real Go daemon goes from git's tags to a repository for two platforms. */
import { readdir } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { freePort } from '../harness/daemons.ts';
import { registerEmulator } from '../harness/foreign.ts';
import { withGit } from '../harness/git.ts';
import { docker, project } from '../harness/index.ts';
import { CLIENTS, type Client, linesFor, machineWith, signingKeys, webSite } from '../harness/releases.ts';
import { goModule } from '../harness/upstream.ts';

function recipeFor(url: string, keys: readonly string[]): string {
  const [gpg, rsa] = [keys, keys.map((key) => `${key}-rsa`)].map((all) => JSON.stringify(all));
  return `name: daemon
version: {git: "v*"}
changelog: git
description: Answers HTTP requests, for testing clients
license: MIT
platforms: [linux/amd64, linux/arm64]
sources: {src: {context: {}, includes: [go.mod, cmd, httpbin]}}
build:
  cross: true
  env: {CGO_ENABLED: "0"}
  steps:
    - {uses: go, with: {args: ./cmd/go-httpbin}}
    - command: echo "$PACKAGE_VERSION" >version
artifacts: {data_dirs: {version: {subpath: daemon}}}
allow: [statically-linked-binary]
package_config: {signer: {gpg: {secret: ${gpg}}}}
targets: {apk: {package_config: {signer: {rsa: {secret: ${rsa}, name: ${rsa}}}}}}
release: {url: "${url}", targets: [portable/deb, portable/rpm, portable/apk, portable/pacman, portable/tar]}
`;
}

/** Makes a client take the packages of arm64. Its kernel runs them with QEMU. The stand-in for rpm's distros has a shell for amd64 alone. */
const AS_ARM64: Record<Client, string> = {
  apt: 'dpkg --add-architecture arm64',
  dnf: "dnf install -y /bin/sh; printf 'arch=aarch64\\nignorearch=1\\n' >>/etc/dnf/dnf.conf",
  zypper: "zypper --non-interactive install /bin/sh; printf '[main]\\narch=aarch64\\n' >/etc/zypp/zypp.conf",
  apk: "printf 'aarch64\\nx86_64\\n' >/etc/apk/arch",
  pacman: 'sed -i s/=auto/=aarch64/ /etc/pacman.conf',
};
const forArm64 = (script: string): string =>
  script.replace(/(?<=apt-get install .*\bdaemon)(?![\w-])/g, ':arm64').replaceAll('x86_64', 'aarch64');
/** As ELF headers number them. */
const [X86_64, AARCH64] = [62, 183];
/** The ELF header's machine, what the server answers, and the version. */
const ASK = `port=$1; go-httpbin -host 127.0.0.1 -port "$port" >/dev/null 2>&1 & trap "kill $!" EXIT
  for _ in 1 2 3 4 5 6 7 8 9; do answer=$($(command -v curl >/dev/null && echo curl -s || echo wget -qO-) "http://127.0.0.1:$port/base64/dXA=") && break; sleep 1; done
  echo $(od -An -j18 -N1 -tu1 /usr/bin/go-httpbin) "$answer" "$(cat /usr/share/daemon/version)"`;

test("amd64's clients follow three tags, a snapshot and a change of key, and roll back, and arm64's install", async () => {
  await registerEmulator();
  const [site, secrets, sample] = [await webSite(), await signingKeys(), await project({})];
  const upstream = await goModule('github.com/mccutchen/go-httpbin/v2@v2.5.6');
  withGit(sample.dir, `cp -r --no-preserve=mode ${upstream}/. .; git init -q`);
  async function publish(keys: readonly string[], change: string, tag = ''): Promise<string> {
    await sample.write({ 'recipe.yml': recipeFor(site.url, keys) });
    const version = withGit(sample.dir, `commit ${change} ${tag}; git describe --tags --abbrev=7`).slice(1);
    await site.upload((await docker.build(sample, { target: 'release', secrets })).out);
    return version;
  }
  const clients = Object.keys(CLIENTS) as Client[];
  const newMachines = () => Promise.all(clients.map(machineWith));
  const machines = await newMachines();
  async function expectAfter(
    script: (client: Client) => string,
    version: string,
    on = machines,
    processor = X86_64,
  ): Promise<void> {
    const seen = clients.map(async (client, at) => {
      await on[at](script(client), version, site.url);
      return [client, await on[at](ASK, String(await freePort()))];
    });
    expect(await Promise.all(seen)).toEqual(clients.map((client) => [client, `${processor} up ${version}`]));
  }
  const upgradesTo = (version: string) => expectAfter((client) => CLIENTS[client].upgrade, version);

  await publish(['old'], 'First', 'v1.0.0');
  const firstPage = await site.read('index.html');
  await expectAfter((client) => linesFor(firstPage, client), '1.0.0');
  await upgradesTo(await publish(['new', 'old'], 'Second'));
  await upgradesTo(await publish(['new'], 'Third', 'v1.1.0'));
  await upgradesTo(await publish(['new'], 'Fourth', 'v2.0.0'));
  await expectAfter((client) => CLIENTS[client].rollBack, '1.1.0');

  const lastPage = await site.read('index.html');
  const asArm64 = (client: Client): string => `${AS_ARM64[client]}\n${forArm64(linesFor(lastPage, client))}`;
  await expectAfter(asArm64, '2.0.0', await newMachines(), AARCH64);
  expect(await readdir(`${site.folder}/files/2.0.0`)).toEqual(
    expect.arrayContaining(['daemon_2.0.0-1_amd64.tar.gz', 'daemon_2.0.0-1_arm64.tar.gz']),
  );
});
