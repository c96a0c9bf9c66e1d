/** A release without Tinsmith: release.sh, with its tools and nFPM's files. */
import { writeFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { unpackedPackages } from '../../cli/debian/packages.ts';
import { run } from '../../cli/system/run.ts';
import { alpineImage } from '../../test/harness/alpine.ts';
import { dockerDaemon } from '../../test/harness/daemons.ts';
import { nfpm } from '../../test/harness/upstream.ts';
import { keysIn } from '../publishing.ts';
import type { Contender, Folders } from '../workload.ts';
import script from './release.sh';

const NAME = 'httpbin';

/** It runs on the machine itself. It keeps Go's cache and its programs between runs, and its gpg-agent stays up. */
export async function releaseScript(folders: Folders): Promise<Contender> {
  const { context, out, home } = folders;
  const keys = keysIn(folders);
  // The recipe's worker has this very Go.
  const GOROOT = join(await unpackedPackages(['golang-1.19-go', 'golang-1.19-src'], 'bookworm'), 'usr/lib/go-1.19');
  await copyApk(join(home, 'alpine'));
  for (const [name, config] of Object.entries(configsFor(keys)))
    await writeFile(join(home, `${name}.yaml`), JSON.stringify(config));
  const PATH = [join(GOROOT, 'bin'), await nfpm(), process.env.PATH].join(delimiter);
  const env = { PATH, GOROOT, GOCACHE: join(home, 'go-cache'), GOENV: 'off', GOFLAGS: undefined, GNUPGHOME: keys };
  return {
    name: 'script',
    build: () => run(['bash', '-c', script, 'release.sh', NAME, home, keys, out], { cwd: context, env }),
  };
}

/** The program's package and the keyring's, as the recipe makes them. */
function configsFor(keys: string): Record<'program' | 'keyring', object> {
  const common = {
    version: '2.5.6',
    release: '1',
    maintainer: 'Bench <bench@example.org>',
    license: 'MIT',
    rpm: { compression: 'zstd', signature: { key_file: `${keys}/gpg` } },
    apk: { signature: { key_file: `${keys}/rsa`, key_name: NAME } },
  };
  return {
    program: {
      ...common,
      name: NAME,
      arch: '${GOARCH}',
      description: 'Answers HTTP requests, for testing clients',
      contents: [{ src: '${PROGRAM}', dst: '/usr/bin/go-httpbin', expand: true }],
    },
    keyring: {
      ...common,
      name: `${NAME}-keyring`,
      arch: 'all',
      description: 'The public keys of the repository',
      contents: [
        { packager: 'deb', src: `${keys}/gpg.pub`, dst: `/usr/share/keyrings/${NAME}.asc` },
        { packager: 'rpm', src: `${keys}/gpg.pub`, dst: `/etc/pki/rpm-gpg/RPM-GPG-KEY-${NAME}` },
        { packager: 'apk', src: `${keys}/rsa.pub`, dst: `/etc/apk/keys/${NAME}.rsa.pub` },
      ],
    },
  };
}

/** Debian has no apk, so the script takes that of the suite's Alpine, with its libraries. */
async function copyApk(folder: string): Promise<void> {
  const { buildx, env } = await dockerDaemon.builder();
  const files = '/sbin/apk /lib/ld-musl-* /usr/lib/libapk.* /usr/lib/libz.* /usr/lib/libssl.* /usr/lib/libcrypto.*';
  const stdin = `FROM scratch\nCOPY --from=${await alpineImage()} ${files} /\n`;
  await run([...buildx, 'build', `--output=type=local,dest=${folder}`, '-'], { env, stdin });
}
