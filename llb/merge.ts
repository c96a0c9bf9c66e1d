import { copy, file } from './file.ts';
import type { Output, State, Vertex, VertexOptions } from './state.ts';

/**
 * Lays the states over one another, the last on top, without copying. The result has the settings of the first.
 * An engine that cannot merge (Docker's classic image store) copies instead, which does not carry over deletions.
 */
export function merge(states: readonly State[], options: VertexOptions = {}): State {
  const layers = states.flatMap(({ output }) => output ?? []);
  if (layers.length < 2) return { ...states[0], output: layers[0] };
  const copies = (): Output => {
    const [bottom, ...rest] = layers;
    const actions = rest.map((output) => copy({ output }, '/', '/', { contentsOnly: true }));
    return file({ output: bottom }, actions, options).output as Output;
  };
  const body = { merge: { inputs: layers.map((_, input) => ({ input })) } };
  const vertex: Vertex = { inputs: layers, body, platform: null, needs: ['mergeop'], fallback: copies, options };
  return { ...states[0], output: { vertex, index: 0 } };
}

/**
 * What `upper` changed since `lower`, to be merged onto another state.
 * An engine that cannot diff gives all of `upper`, which is the same thing when merged onto `lower`.
 */
export function diff(lower: State, upper: State, options: VertexOptions = {}): State {
  const { output } = upper;
  if (!lower.output || !output) return upper;
  const body = { diff: { lower: { input: 0 }, upper: { input: 1 } } };
  const vertex: Vertex = {
    // The engine wants two, even if they are the same.
    inputs: [lower.output, output],
    body,
    platform: null,
    needs: ['diffop'],
    fallback: () => output,
    options,
  };
  return { ...upper, output: { vertex, index: 0 } };
}
