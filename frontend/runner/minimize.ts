import {
  closeSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  readSync,
  realpathSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { type Files, type MinimizeJob, minimalImage } from '../../compile/formats/deb/minimal.ts';
import { parseFacts } from '../../compile/images/facts.ts';
import { FACTS_DIR, NEEDS_DIR, OUT_DIR } from '../../compile/model/paths.ts';

/** Any bytes survive a trip through it, and a file's name may be any. */
const encoding = 'latin1';

const files: Files = {
  list: (folder) =>
    readdirSync(bytes(folder), { encoding, withFileTypes: true }).map((entry) => ({
      name: entry.name,
      kind: entry.isDirectory() ? 'folder' : entry.isSymbolicLink() ? 'link' : 'other',
    })),
  read: (path, length) => ifThere(() => (statSync(bytes(path)).isFile() ? readText(bytes(path), length) : undefined)),
  target: (link) => readlinkSync(bytes(link), encoding),
  resolve: (path) => ifThere(() => realpathSync.native(bytes(path), encoding)),
};

/** Writes the lists by which minimize.sh copies a minimal image out of this root. */
export function runMinimize(job: MinimizeJob): undefined {
  const names = parseFacts(files.read(`${FACTS_DIR}/facts`) ?? '').map(({ name }) => name);
  const { paths, own, merged, status } = minimalImage(files, job, { names, needs: files.read(`${NEEDS_DIR}/needs`) });
  for (const [name, lines] of Object.entries({ paths, own, merged }))
    writeFileSync(`${OUT_DIR}/${name}`, lines.map((line) => `${line.replace(/^\//, '')}\n`).join(''), encoding);
  writeFileSync(`${OUT_DIR}/status`, status, encoding);
}

function bytes(path: string): Buffer {
  return Buffer.from(path, encoding);
}

function readText(path: Buffer, length: number | undefined): string {
  if (length === undefined) return readFileSync(path, encoding);
  const [descriptor, buffer] = [openSync(path, 'r'), Buffer.alloc(length)];
  const end = readSync(descriptor, buffer);
  closeSync(descriptor);
  return buffer.toString(encoding, 0, end);
}

function ifThere<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ELOOP'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}
