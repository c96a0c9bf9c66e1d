import { copy, file, type State } from '../../llb/index.ts';

const gates = new WeakMap<State, { files: State; awaited: readonly State[] }>();

/** The same files, but only once the others are built: it copies nothing from each of them. Two gates become one. */
export function gate(state: State, others: readonly State[], what = 'the tests'): State {
  if (others.length === 0) return state;
  const { files = state, awaited: earlier = [] } = gates.get(state) ?? {};
  const awaited = [...earlier, ...others];
  const actions = awaited.map((one) => copy(one, '/nothing*', '/', { glob: 'optional' }));
  const gated = file(files, actions, { name: `[internal] await ${files === state ? what : 'the tests'}` });
  gates.set(gated, { files, awaited });
  return gated;
}
