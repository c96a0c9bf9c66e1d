/** The same files, made by running the packages' scripts a second time. What differs between the two was generated. */
import type { Output, State, Vertex } from '../../llb/state.ts';
import { WITHOUT_KEYS } from './made-keys.ts';

/** Whether it installs packages into what is published. */
export function isInstallation({ vertex: { body } }: Output): boolean {
  const args = body instanceof Uint8Array ? [] : (body.exec?.process?.args ?? []);
  return args.some((one) => one.endsWith(`/${WITHOUT_KEYS}`));
}

export function installedAgain(state: State): State {
  const copies = new Map<Vertex, Vertex>();
  function again(output: Output): Output {
    const vertex = copies.get(output.vertex) ?? copyOf(output);
    copies.set(output.vertex, vertex);
    return { ...output, vertex };
  }
  function copyOf(output: Output): Vertex {
    const { vertex } = output;
    const { body, fallback, options } = vertex;
    const inputs = vertex.inputs.map(again);
    const isChanged = inputs.some((input, index) => input.vertex !== vertex.inputs[index]?.vertex);
    const copy = { ...vertex, inputs, fallback: fallback && (() => again(fallback())) };
    if (body instanceof Uint8Array || !isInstallation(output)) return isChanged ? copy : vertex;
    // without-keys.sh reads the variable.
    const process = { ...body.exec?.process, env: [...(body.exec?.process?.env ?? []), 'INSTALLS_AGAIN=1'] };
    const name = `${options.name} again, to tell what its scripts generate`;
    return { ...copy, body: { exec: { ...body.exec, process } }, options: { ...options, name } };
  }
  return { ...state, output: state.output && again(state.output) };
}
