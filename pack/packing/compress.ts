/** Writes compressed files. Each method gives the same bytes on any number of cores. */
import { Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import type { Compression } from '../../spec/index.ts';
import { type Chunks, joined } from '../files/file-system.ts';
import { bytesOf, type Path } from '../files/text.ts';
import { Failure, outputOf, type System } from '../system.ts';
import { gzipInParts } from './gzip-parts.ts';

export async function writeCompressed(
  system: System,
  path: Path,
  data: Chunks,
  { method, level }: Compression,
): Promise<void> {
  if (method === 'zstd' && !system.has('zstd')) throw new Failure('no_zstd');
  system.files.write(path, method === 'none' ? data : []);
  const through = (...command: string[]): Promise<string> =>
    outputOf(system, command, { input: data, output: { file: path } });
  if (method === 'gzip') await gzipInParts(system, path, data, level);
  if (method === 'zstd') await through('zstd', '--quiet', `-${level}`, `--threads=${system.cores}`);
  // With one thread, it would write other bytes.
  if (method === 'xz') await through('xz', `-${level}`, `--threads=${system.cores + 1}`);
}

/** As one member of a gzip file, which is what apk reads. */
export async function writeGzipMember({ files }: System, path: Path, data: Chunks, level: number): Promise<void> {
  files.write(path, []);
  const gzip = createGzip({ level, chunkSize: 1 << 20 });
  const source = Readable.from(joined(data), { highWaterMark: 1 }).on('error', (error) => gzip.destroy(error));
  for await (const chunk of source.pipe(gzip)) files.append(path, [chunk]);
}

/** A short text, as `gzip -9n` compresses it. */
export async function gzipped(system: System, text: string): Promise<Buffer> {
  const { status, output, errors } = await system.run(['gzip', '-9n'], { input: [bytesOf(text)] });
  if (status !== 0) throw new Error(errors);
  return output;
}
