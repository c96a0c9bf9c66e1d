/** `targets.<name>.frontend`, by Dalec's contract. */
import { allowing, type Target, warnOfForwarding } from '../compile/index.ts';
import { file, mkfile, scratch } from '../llb/index.ts';
import type { gateway } from '../proto/index.ts';
import { type Dictionary, type Frontend, locate, printRecipe } from '../spec/index.ts';
import { withLocation } from './errors.ts';
import { callFrontend } from './host.ts';
import { looseRecipe, type Session } from './session.ts';
import { EngineError } from './transport.ts';

/** The other frontend's result, if the requested target is its own. */
export function forward(session: Session): Promise<gateway.IResult> | undefined {
  const { engine, host, document, options, warnings } = session;
  const { target } = engine.request;
  const [key, frontend] = frontendsOf(session).find(([name]) => `${target}/`.startsWith(`${name}/`)) ?? [];
  if (!key || !frontend) return undefined;
  warnOfForwarding(allowing(host, looseRecipe(session)), document, options, locate(frontend));
  warnings.enforce();
  return call(session, key, frontend, { target: target.slice(key.length + 1) }).finally(warnings.shown);
}

/** The targets of every other frontend, under the names of their entries. */
export async function forwardedTargets(session: Session): Promise<Target[]> {
  const lists = frontendsOf(session).map(async ([key, frontend]): Promise<Target[]> => {
    const reply = await call(session, key, frontend, { target: '', requestid: 'frontend.targets' }).catch(
      (error: unknown) => {
        // One that does not know the request tries to build, and may fail in any way.
        if (!(error instanceof EngineError)) throw error;
      },
    );
    const json = reply?.metadata?.['result.json'];
    // Not every frontend lists its targets.
    if (!json) return [{ name: key, description: `Forwarded to ${frontend.image}` }];
    const { targets } = JSON.parse(Buffer.from(json).toString()) as { targets: Partial<Target>[] | null };
    return (targets ?? []).map(({ name, description = '' }) => ({ name: name ? `${key}/${name}` : key, description }));
  });
  return (await Promise.all(lists)).flat();
}

function frontendsOf(session: Session): [string, Frontend][] {
  // A build that was forwarded to Tinsmith ends here, or the same entry would forward it for ever.
  if (session.options.forwardedAs) return [];
  const { tree } = session.document;
  if (tree.kind !== 'map' || !['targets', 'flavors', 'options'].some((key) => tree.entries.has(key))) return [];
  return Object.entries(looseRecipe(session).targets ?? {}).flatMap(([key, { frontend }]): [string, Frontend][] =>
    frontend ? [[key, frontend]] : [],
  );
}

async function call(
  session: Session,
  key: string,
  frontend: Frontend,
  own: Dictionary<string>,
): Promise<gateway.IResult> {
  const { engine, workspace, document } = session;
  const resolved = mkfile('Dockerfile', printRecipe(document, looseRecipe(session, key), session.options.args));
  const inputs = {
    dockerfile: file(scratch, [resolved], { name: '[internal] write the resolved recipe' }),
    ...(!workspace.isLocal && { context: await workspace.context() }),
  };
  const options = { ...own, 'dalec.target': key, 'build-arg:DALEC_TARGET': key };
  return callFrontend(engine, { ...frontend, options, inputs, inherit: true }).catch((error: unknown) =>
    Promise.reject(withLocation(error, locate(frontend))),
  );
}
