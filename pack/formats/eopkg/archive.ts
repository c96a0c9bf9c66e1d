/** An eopkg is a zip file of its description, the list of its files, and those as `install.tar.xz`. */
import { type Chunks, chunksOfText, readText } from '../../files/file-system.ts';
import type { Path } from '../../files/text.ts';
import { unzipped, zipMembers } from '../../files/zip.ts';
import { writeCompressed } from '../../packing/compress.ts';
import { outputOf, type System } from '../../system.ts';
import type { Element } from './elements.ts';
import { parseXml, xmlOf } from './xml.ts';

export interface Parts {
  readonly metadata: readonly Element[];
  /** The text of files.xml, in pieces. */
  readonly files: Iterable<string>;
  /** The tar archive, not yet compressed. */
  readonly install: Chunks;
}

/** A zip file knows no time before 1980. */
const FIRST_TIME = 315_532_800;

export async function writeEopkg(system: System, path: Path, parts: Parts, time: number, level: number): Promise<void> {
  const { files, scratch } = system;
  const names = ['metadata.xml', 'files.xml', 'install.tar.xz'];
  files.write(`${scratch}/metadata.xml`, xmlOf(parts.metadata));
  files.write(`${scratch}/files.xml`, chunksOfText(parts.files));
  await writeCompressed(system, `${scratch}/install.tar.xz`, parts.install, { method: 'xz', level });
  for (const name of names) files.setTime(`${scratch}/${name}`, Math.max(time, FIRST_TIME));
  await outputOf(system, ['zip', '--quiet', '-X', '--suffixes', '.xz', path, ...names], {
    folder: scratch,
    env: { TZ: 'UTC' },
  });
}

/** Unzips a part into the scratch folder, and returns its path there. */
async function extract({ files, scratch }: System, file: Path, part: string): Promise<Path> {
  const member = zipMembers(files, { file, size: files.status(file)?.size ?? 0 }).find(({ name }) => name === part);
  if (!member) throw new Error(`${file} has no ${part}`);
  const path = `${scratch}/unpacked.${part}`;
  files.write(path, []);
  for await (const chunk of unzipped(files, member)) files.append(path, [chunk]);
  return path;
}

export async function readPart(system: System, path: Path, part: 'metadata.xml' | 'files.xml'): Promise<Element[]> {
  return parseXml(readText(system.files, await extract(system, path, part)));
}

/** Returns the path of the tar archive. */
export async function unpackInstall(system: System, path: Path): Promise<Path> {
  const compressed = await extract(system, path, 'install.tar.xz');
  await outputOf(system, ['xz', '--decompress', '--force', compressed]);
  return compressed.slice(0, -'.xz'.length);
}
