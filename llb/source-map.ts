import type { llb } from '../proto/index.ts';
import type { SourceLocation, Vertex } from './state.ts';

/** Gives the lines that the op with a digest came from. */
export function decodeSourceMap(map: llb.ISourceMap | null | undefined): (digest: string) => SourceLocation[] {
  const files = (map?.files ?? []).map(({ filename, data }) => ({
    name: filename ?? '',
    text: Buffer.from(data ?? []).toString(),
  }));
  return (digest) =>
    (map?.locations?.[digest]?.locations ?? []).flatMap(({ file: number, ranges }) => {
      const file = files[number ?? 0];
      return (ranges ?? []).flatMap(({ start, end }) =>
        file && start?.line ? { file, line: start.line, endLine: end?.line || start.line } : [],
      );
    });
}

/** Says for each op which lines of which file it came from. Each file's text is sent once. */
export function encodeSourceMap(
  ops: ReadonlyMap<string, { readonly vertices: readonly Vertex[] }>,
  maxLength = Number.POSITIVE_INFINITY,
): llb.ISourceMap {
  const files = new Map<SourceLocation['file'], number>();
  const locations: Record<string, llb.ILocations> = {};
  for (const [digest, { vertices }] of ops) {
    const ranges = new Map<number, llb.IRange[]>();
    let length = 0;
    for (const { file, line, endLine } of vertices.flatMap((vertex) => vertex.options.locations ?? [])) {
      const number = files.get(file) ?? files.size;
      if (!ranges.has(number)) {
        if (length + file.text.length > maxLength) continue;
        length += file.text.length;
      }
      files.set(file, number);
      const list = ranges.get(number) ?? [];
      ranges.set(number, list);
      list.push({ start: { line }, end: { line: endLine } });
    }
    if (ranges.size > 0) locations[digest] = { locations: [...ranges].map(([file, list]) => ({ file, ranges: list })) };
  }
  return { locations, files: [...files.keys()].map(({ name, text }) => ({ filename: name, data: Buffer.from(text) })) };
}
