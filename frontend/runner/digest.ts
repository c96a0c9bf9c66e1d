import { createHash } from 'node:crypto';
import { closeSync, openSync, type PathLike, readSync, writeFileSync } from 'node:fs';
import { OUT_DIR } from '../../compile/model/paths.ts';
import type { DigestJob } from '../../compile/sources/http.ts';

export function runDigest({ path }: DigestJob): undefined {
  writeFileSync(`${OUT_DIR}/digest`, `sha256:${hashesOf(path, ['sha256'])[0]}`);
}

const buffer = Buffer.alloc(1 << 20);

/** In hexadecimal, from one reading of the file. */
export function hashesOf(path: PathLike, algorithms: readonly string[]): string[] {
  const hashes = algorithms.map((algorithm) => createHash(algorithm));
  const descriptor = openSync(path, 'r');
  for (let length = readSync(descriptor, buffer); length > 0; length = readSync(descriptor, buffer))
    for (const hash of hashes) hash.update(buffer.subarray(0, length));
  closeSync(descriptor);
  return hashes.map((hash) => hash.digest('hex'));
}
