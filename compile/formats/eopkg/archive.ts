/** An eopkg is a zip file of its description, the list of its files, and those as `install.tar.xz`. */
import { SCRATCH_DIR } from '../../model/paths.ts';
import { type Chunks, compressor, type Workshop } from '../kit/task.ts';

export interface Parts {
  readonly metadata: string;
  readonly files: string;
  /** The tar archive, not yet compressed. */
  readonly install: Chunks;
}

/** The format knows no time before 1980. */
const FIRST_TIME = 315_532_800;

export async function writeEopkg(
  shop: Workshop,
  path: string,
  parts: Parts,
  time: number,
  level: number,
): Promise<void> {
  const [metadata, files, install] = ['metadata.xml', 'files.xml', 'install.tar.xz'].map(
    (name) => `${SCRATCH_DIR}/${name}`,
  ) as [string, string, string];
  await shop.write(metadata, parts.metadata);
  await shop.write(files, parts.files);
  await shop.write(install, parts.install, compressor({ method: 'xz', level }));
  shop.run(['env', 'TZ=UTC', 'touch', `--date=@${Math.max(time, FIRST_TIME)}`, metadata, files, install]);
  shop.run([
    'env',
    'TZ=UTC',
    'zip',
    '--quiet',
    '-X',
    '--junk-paths',
    '--suffixes',
    '.xz',
    path,
    metadata,
    files,
    install,
  ]);
}

export function textOf(shop: Workshop, path: string, part: 'metadata.xml' | 'files.xml'): string {
  return shop.run(['unzip', '-p', path, part]);
}

/** Returns the path of the tar archive. */
export function unpackInstall(shop: Workshop, path: string): string {
  const archive = `${SCRATCH_DIR}/install.tar`;
  shop.run(['sh', '-ec', 'unzip -p "$0" install.tar.xz | xz --decompress >"$1"', path, archive]);
  return archive;
}
