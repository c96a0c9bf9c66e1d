import { readdir } from 'node:fs/promises';
import { homedir, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { cachedFolder } from '../../cli/cache.ts';
import { downloadFromMirror } from '../../cli/debian/mirror.ts';
import { run } from '../../cli/system/run.ts';
import { retryingGoProxy } from './retries.ts';

/** An upstream tarball from Debian's source archive, by its path below `pool/main/`. Returns the downloaded file. */
export async function upstreamTarball(path: string): Promise<string> {
  const name = basename(path);
  const folder = await cachedFolder(`downloads/upstream/${name}`, (into) =>
    downloadFromMirror(`pool/main/${path}`, join(into, name)),
  );
  return join(folder, name);
}

/** The archive of `NAME@VERSION`, which cargo downloads from the registry that this machine uses. */
export async function crateArchive(crate: string): Promise<string> {
  await run(['cargo', 'info', crate], { cwd: tmpdir() });
  const cache = join(process.env.CARGO_HOME ?? join(homedir(), '.cargo'), 'registry/cache');
  const cached = await readdir(cache, { recursive: true });
  return join(cache, cached.find((path) => path.endsWith(`/${crate.replace('@', '-')}.crate`)) ?? '');
}

/** The read-only folder of `MODULE@VERSION`, which Go downloads from the proxy that this machine uses. */
export async function goModule(module: string): Promise<string> {
  const env = { GOPROXY: await retryingGoProxy() };
  return JSON.parse(await run(['go', 'mod', 'download', '-json', module], { cwd: tmpdir(), env })).Dir;
}

/** The folder with nFPM's program. */
export function nfpm(): Promise<string> {
  return cachedFolder('downloads/nfpm/2.45.2', async (GOBIN) => {
    const env = { GOBIN, CGO_ENABLED: '0', GOPROXY: await retryingGoProxy() };
    await run(['go', 'install', '-ldflags=-s -w', 'github.com/goreleaser/nfpm/v2/cmd/nfpm@v2.45.2'], { env });
  });
}
