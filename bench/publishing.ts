/** What a release needs beside its recipe: signing keys, and a server with what is published. */
import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { cp, mkdir, readFile, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join, normalize } from 'node:path';
import { run } from '../cli/system/run.ts';
import type { Folders, Inputs } from './workload.ts';

const KEY_BITS = 2048;

/** gpg's home. It also holds the private keys `gpg` and `rsa`, and the public ones as `gpg.pub` and `rsa.pub`. */
export const keysIn = ({ home }: Folders): string => join(home, 'keys');
/** What is served at the recipe's `$SERVER`. */
export const sitesIn = ({ home }: Folders): string => join(home, 'sites');

export async function publishing(folders: Folders): Promise<Inputs> {
  const keys = keysIn(folders);
  await makeKeys(keys);
  return { args: { SERVER: await serve(sitesIn(folders)) }, secrets: { gpg: `${keys}/gpg`, rsa: `${keys}/rsa` } };
}

/** Copies the last build's output over the site of this name. */
export function upload(folders: Folders, site: string): Promise<void> {
  return cp(folders.out, join(sitesIn(folders), site), { recursive: true });
}

async function serve(folder: string): Promise<string> {
  const server = createServer(({ url = '' }, response) =>
    readFile(join(folder, normalize(decodeURIComponent(url)))).then(
      (data) => response.end(data),
      () => response.writeHead(404).end(),
    ),
  );
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** The gpg-agent that this starts ends by itself when the folder is removed. */
async function makeKeys(folder: string): Promise<void> {
  await mkdir(folder, { mode: 0o700 });
  const env = { GNUPGHOME: folder };
  const gpg = ['gpg', '--batch', '--passphrase=', '--armor'] as const;
  await run([...gpg, '--quick-generate-key', 'bench@example.org', `rsa${KEY_BITS}`, 'sign', 'never'], { env });
  await run([...gpg, `--output=${folder}/gpg`, '--export-secret-keys'], { env });
  await run([...gpg, `--output=${folder}/gpg.pub`, '--export'], { env });
  const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength: KEY_BITS });
  await writeFile(join(folder, 'rsa'), privateKey.export({ type: 'pkcs8', format: 'pem' }));
  await writeFile(join(folder, 'rsa.pub'), publicKey.export({ type: 'spki', format: 'pem' }));
}
