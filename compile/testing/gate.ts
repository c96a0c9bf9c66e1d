import { copy, file, type State } from '../../llb/index.ts';

/** The same files, but only once the others are built: it copies nothing from each of them. */
export function gate(state: State, awaited: readonly State[], what = 'the tests'): State {
  const actions = awaited.map((one) => copy(one, '/nothing*', '/', { glob: 'optional' }));
  return file(state, actions, { name: `[internal] await ${what}` });
}
