import { llb } from '../proto/index.ts';
import { digestOf } from './encode.ts';
import { decodeSourceMap } from './source-map.ts';
import { type Output, type SourceLocation, type State, scratch, type Vertex } from './state.ts';

/**
 * The result of a graph that was marshalled elsewhere, to build on. Its ops keep their bytes, and so their cache.
 * Each gets `locations` before its own.
 */
export function unmarshal(bytes: Uint8Array, locations: readonly SourceLocation[] = []): State {
  const { ops, metadata, sourceMap } = llb.Definition.decode(bytes);
  const linesOf = decodeSourceMap(sourceMap);
  const vertices = new Map<string, Vertex & { inputs: Output[] }>();
  for (const body of ops) {
    const digest = digestOf(body);
    const about = metadata[digest];
    const options = {
      name: about?.description?.['llb.customname'],
      group: about?.group?.name ?? undefined,
      locations: [...locations, ...linesOf(digest)],
      ignoreCache: about?.ignoreCache ?? undefined,
    };
    vertices.set(digest, { inputs: [], body, needs: [], options });
  }
  // In a second pass, because the format does not promise that inputs come first.
  for (const { body, inputs } of vertices.values()) {
    for (const { digest, index } of llb.Op.decode(body as Uint8Array).inputs) {
      const vertex = vertices.get(digest ?? '');
      if (!vertex) throw new Error(`the definition lacks its input ${digest}`);
      inputs.push({ vertex, index: Number(index) });
    }
  }
  const last = ops.at(-1);
  return last ? { output: vertices.get(digestOf(last))?.inputs[0] } : scratch;
}
