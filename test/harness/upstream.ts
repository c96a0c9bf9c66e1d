import { basename, join } from 'node:path';
import { cachedFolder } from '../../cli/cache.ts';
import { downloadRetries, machineMirror } from '../../cli/debian/mirror.ts';
import { run } from '../../cli/system/run.ts';

/** An upstream tarball from Debian's source archive, by its path below `pool/main/`. Returns the downloaded file. */
export async function upstreamTarball(path: string): Promise<string> {
  const name = basename(path);
  const folder = await cachedFolder(`downloads/upstream/${name}`, async (into) => {
    const url = `${(await machineMirror()).archive.replace(/\/$/, '')}/pool/main/${path}`;
    const settings = ['-o', 'APT::Sandbox::User=root', '-o', `Acquire::Retries=${downloadRetries}`];
    await run(['/usr/lib/apt/apt-helper', ...settings, 'download-file', url, join(into, name)]);
  });
  return join(folder, name);
}
