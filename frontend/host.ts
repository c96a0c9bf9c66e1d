import type { FrontendCall, Host } from '../compile/index.ts';
import { unmarshal } from '../llb/index.ts';
import type { gateway } from '../proto/index.ts';
import { formatProblem, type Problem } from '../spec/index.ts';
import type { Engine } from './engine.ts';
import { rangeOf } from './errors.ts';
import { registryImage } from './images.ts';
import { namedContext } from './named-contexts.ts';
import { ownImage } from './runtime.ts';
import { EngineError } from './transport.ts';
import type { Workspace } from './workspace.ts';

/** Answers the compiler's questions by asking BuildKit, each question once. */
export function hostOver(engine: Engine, workspace: Workspace): Host {
  const context: Host['context'] = once(
    async (name, platform, filter) =>
      (await namedContext(engine, name, platform, filter)) ??
      (name === 'context' ? { state: await workspace.context(filter) } : undefined),
  );
  const warned = new Set<string>();
  return {
    context,
    image: once(
      async (ref, platform) => (await namedContext(engine, ref, platform)) ?? registryImage(engine, ref, platform),
    ),
    read: async (state, path) => engine.read(await engine.build(state), path),
    async frontend(call) {
      const result = await callFrontend(engine, call);
      const ref = result.ref ?? Object.values(result.refs?.refs ?? {})[0];
      return unmarshal(ref?.definition ?? new Uint8Array(), call.at && [call.at]);
    },
    runtime: ownImage,
    supports: (capability) => engine.capabilities.has(capability),
    warn(problem) {
      if (!warned.has(problem.message)) warn(engine, workspace, problem);
      warned.add(problem.message);
    },
  };
}

export function callFrontend(
  engine: Engine,
  { image, cmdline = '', options, inputs, inherit }: FrontendCall,
): Promise<gateway.IResult> {
  const own: Record<string, string> = image ? { source: image, cmdline } : {};
  const allInputs = [...(inherit ? engine.inputs : []), ...Object.entries(inputs)];
  return engine.callFrontend(
    Boolean(image),
    { ...(inherit ? engine.request.inherited : engine.request.passedOn), ...options, ...own },
    allInputs,
  );
}

function warn(engine: Engine, workspace: Workspace, problem: Problem): void {
  const { at } = problem;
  // A warning belongs to a vertex. This one is the first line of every build's progress.
  const vertex = [...engine.marshal(workspace.recipe.state).ops.keys()].at(-1) ?? '';
  const place = at && { file: { filename: at.file.name, data: Buffer.from(at.file.text) }, ranges: [rangeOf(at)] };
  const warning = { vertex, level: 1, summary: Buffer.from(formatProblem(problem)), ...place };
  engine.gateway.warn(warning).catch((error: unknown) => {
    // An engine that takes no warnings is no reason to fail a build.
    if (!(error instanceof EngineError)) throw error;
  });
}

function once<Args extends unknown[], Result>(ask: (...args: Args) => Result): (...args: Args) => Result {
  const answers = new Map<string, Result>();
  return (...args) => {
    const question = JSON.stringify(args);
    if (!answers.has(question)) answers.set(question, ask(...args));
    return answers.get(question) as Result;
  };
}
