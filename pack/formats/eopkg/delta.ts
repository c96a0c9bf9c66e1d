/** A delta is the new package without the files that the earlier release has just as they are. */
import type { Chunks, FileReader } from '../../files/file-system.ts';
import { END, placesIn } from '../../files/tar.ts';
import type { Path } from '../../files/text.ts';
import type { System } from '../../system.ts';
import { type Parts, readPart, unpackInstall } from './archive.ts';
import { type Element, inside, named, textIn } from './elements.ts';
import { xmlOf } from './xml.ts';

/**
 * Undefined if it would save nothing. A file that has only moved is in it too: eopkg would copy that from its old place,
 * which the administrator may have edited, or another file of the delta taken.
 */
export async function deltaOf(system: System, earlier: Path, newer: Path): Promise<Parts | undefined> {
  const files = await readPart(system, newer, 'files.xml');
  const before = statesIn(await readPart(system, earlier, 'files.xml'));
  const kept = new Set([...statesIn(files)].flatMap(([path, state]) => (state === before.get(path) ? path : [])));
  if (kept.size === 0) return undefined;
  const metadata = await readPart(system, newer, 'metadata.xml');
  return { metadata, files: [xmlOf(files)], install: without(system.files, await unpackInstall(system, newer), kept) };
}

const STATE = [['Hash'], ['Mode'], ['Uid'], ['Gid'], ['ExtendedAttributes', 'ExtendedAttribute']];

/** All that matters of each file and link, by its path. */
function statesIn(list: readonly Element[]): Map<Path, string> {
  const files = named(inside(list, 'Files'), 'File').map((one) => inside([one], 'File'));
  const stateOf = (file: readonly Element[]): string => STATE.map((path) => textIn(file, ...path)).join();
  return new Map(files.filter((file) => textIn(file, 'Hash')).map((file) => [textIn(file, 'Path'), stateOf(file)]));
}

function* without(files: FileReader, archive: Path, paths: ReadonlySet<Path>): Chunks {
  for (const { path, start, end } of placesIn((from, length) =>
    Buffer.concat([...files.chunks(archive, from, length)]),
  ))
    if (!paths.has(path)) yield* files.chunks(archive, start, end - start);
  yield END;
}
