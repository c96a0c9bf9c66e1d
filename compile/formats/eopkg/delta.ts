/** A delta is the new package without the files that the earlier release has just as they are. */
import { END, placesIn } from '../kit/tar.ts';
import type { Chunks, Workshop } from '../kit/task.ts';
import { type Parts, textOf, unpackInstall } from './archive.ts';
import { escaped, textIn } from './xml.ts';

/**
 * Undefined if it would save nothing. A file that has only moved is in it too: eopkg would copy that from its old place,
 * which the administrator may have edited, or another file of the delta taken.
 */
export function deltaOf(shop: Workshop, earlier: string, newer: string): Parts | undefined {
  const files = textOf(shop, newer, 'files.xml');
  const before = statesIn(textOf(shop, earlier, 'files.xml'));
  const kept = new Set([...statesIn(files)].flatMap(([path, state]) => (state === before.get(path) ? path : [])));
  if (kept.size === 0) return undefined;
  return {
    metadata: textOf(shop, newer, 'metadata.xml'),
    files,
    install: without(shop, unpackInstall(shop, newer), kept),
  };
}

/** All that matters of each file and link, by its escaped path. */
function statesIn(xml: string): Map<string, string> {
  const files = (xml.match(/<File>.*?<\/File>/gs) ?? []).filter((file) => textIn(file, 'Hash'));
  const state = (file: string): string =>
    ['Hash', 'Mode', 'Uid', 'Gid', 'ExtendedAttribute'].map((name) => textIn(file, name)).join();
  return new Map(files.map((file) => [textIn(file, 'Path'), state(file)]));
}

function* without(shop: Workshop, archive: string, paths: ReadonlySet<string>): Chunks {
  for (const { path, start, end } of placesIn((from, length) => Buffer.concat([...shop.chunks(archive, from, length)])))
    if (!paths.has(escaped(path))) yield* shop.chunks(archive, start, end - start);
  yield END;
}
