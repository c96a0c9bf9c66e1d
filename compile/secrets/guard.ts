/**
 * Keeps secrets out of an output, in two passes. A **survey** lists the private keys and stored logins of the build contexts
 * while the build runs, and is cached. A **search** reads the output, and runs only if there is something to look for: one
 * of those, a build secret, or an argument that is plainly a secret.
 */
import { posix } from 'node:path';
import { type State, scratch } from '../../llb/index.ts';
import { type Hit, LEFT_OUT, REPORT, type SurveyJob, type Suspect } from '../../pack/index.ts';
import { type Location, locate, type Problem, RecipeError } from '../../spec/index.ts';
import { folderOf, readOnly } from '../exec/mounts.ts';
import { COMPANY_CA, resultOf } from '../exec/process.ts';
import { runJob } from '../exec/runner.ts';
import type { Compilation } from '../model/build.ts';
import { readText } from '../model/host.ts';
import { CREDENTIALS_DIR } from '../model/paths.ts';
import { isAllowed } from '../model/warnings.ts';
import { type Context, contextsBehind, secretsBehind } from './ancestry.ts';
import { secretsNamedIn } from './named.ts';
import { cachedSearch, freshSearch, type Sought } from './search.ts';

/** The files of an output, before they are packed. */
export interface Shipment {
  /** For messages: "the source package". */
  readonly what: string;
  readonly parts: readonly Part[];
  /** The image that the parts are layers on. */
  readonly base?: State | undefined;
  /** Its file `LEFT_OUT` names what is not packed of the parts. */
  readonly leftOut?: State | undefined;
  /** What else it must not hold. */
  readonly forbidden?: readonly Forbidden[] | undefined;
}

export interface Part {
  readonly state: State;
  /** The file or folder of the state; all of it by default. */
  readonly path?: string | undefined;
  /** What users know that file or folder as. */
  readonly name: string;
  readonly at: Location | undefined;
}

export interface Forbidden extends Sought {
  /** Gives the error for the files that hold it, if it is one that nothing allows. */
  judge(files: readonly [Found, ...Found[]]): Problem | undefined;
}

interface Found {
  readonly path: string;
  readonly at: Location | undefined;
}

export function guard(build: Compilation, shipment: Shipment): void {
  const parts = shipment.parts.filter(({ state }) => state.output);
  const states = parts.map(({ state }) => state);
  const contexts = contextsBehind(states, build.document);
  const [secrets, forbidden] = [buildSecrets(build, shipment, states), shipment.forbidden ?? []];
  if (parts.length === 0 || contexts.length + secrets.length + forbidden.length === 0) return;
  const files = { ...shipment, parts };
  const search = async (by: typeof cachedSearch, sought: readonly Forbidden[]): Promise<Problem[]> =>
    sought.length > 0 ? problemsOf(build, files, sought, await by(build, { ...files, sought })) : [];
  build.host.audit(survey(build, contexts), REPORT, async (text) => {
    const suspects = (JSON.parse(text) as Suspect[]).flatMap((one) => secretFile(build, shipment, contexts, one) ?? []);
    const found = await Promise.all([search(freshSearch, secrets), search(cachedSearch, [...forbidden, ...suspects])]);
    if (found.flat().length > 0) throw new RecipeError(found.flat());
  });
}

const contextFolder = (index: number): string => `/contexts/${index}`;

function survey(build: Compilation, contexts: readonly Context[]): State {
  if (contexts.length === 0) return folderOf({ [REPORT]: '[]' });
  const mounts = Object.fromEntries(contexts.map(({ state }, index) => [contextFolder(index), readOnly(state)]));
  const job: SurveyJob = { contexts: Object.keys(mounts) };
  return resultOf((options) => runJob(build, build.host.runtime(), 'survey', job, options), {
    name: '[internal] look for keys and logins in the context',
    mounts,
  });
}

/** The errors for what a search for these has found. */
async function problemsOf(
  build: Compilation,
  { parts, leftOut }: Shipment,
  all: readonly Forbidden[],
  hits: readonly Hit[],
): Promise<Problem[]> {
  const placeOf = ({ part, path }: Hit): Found => ({
    path: posix.join(parts[part]?.name ?? '', path),
    at: parts[part]?.at,
  });
  const dropped = leftOut && hits.length > 0 ? (await readText(build.host, leftOut, LEFT_OUT)).split('\n') : [];
  const isPacked = ({ path }: Found): boolean => !dropped.some((one) => `${path}/`.startsWith(`${one}/`));
  const problems: Problem[] = [];
  for (const [index, { judge }] of all.entries()) {
    const [first, ...more] = hits
      .filter(({ needle }) => needle === index)
      .map(placeOf)
      .filter(isPacked);
    const problem = first && judge([first, ...more]);
    if (problem) problems.push(problem);
  }
  return problems;
}

function buildSecrets({ recipe, options }: Compilation, { what }: Shipment, states: readonly State[]): Forbidden[] {
  const used = secretsBehind(states);
  const ids = new Set([...(options.secrets ?? []), ...secretsNamedIn(recipe), ...used.map(({ id }) => id)]);
  ids.delete(COMPANY_CA);
  return [...ids].map((id) => {
    // A cached step does not ask for its secret, and without that nothing shows whether it wrote it down.
    const optional = used.every((one) => one.id !== id || one.optional);
    // Searches that share a container share the file.
    const file = `${CREDENTIALS_DIR}/${optional ? 'optional' : 'required'}-${encodeURIComponent(id)}`;
    const remedy = used.some((one) => one.id === id)
      ? 'have the step use the secret without writing it down, or remove the file in that same step'
      : 'move the file out of the build context, or list it in .dockerignore';
    return {
      needle: { kind: 'secret', file },
      mounts: { [file]: { type: 'secret', id, optional } },
      judge: ([{ path, at }]) => ({
        message: `${path} holds the build secret "${id}", and would be published in ${what}: ${remedy}`,
        at,
      }),
    };
  });
}

/** Undefined if the recipe allows the file wherever it ends up. */
function secretFile(
  { recipe, host }: Compilation,
  { what }: Shipment,
  contexts: readonly Context[],
  { context, path, kind }: Suspect,
): Forbidden | undefined {
  const { name = '', state = scratch } = contexts[context] ?? {};
  const inSources = Object.entries(recipe.sources ?? {}).flatMap(([key, source]) => {
    const below = posix.relative(`/${source.path ?? ''}`, `/${path}`) || posix.basename(path);
    const isTaken = source.context && (source.context.name || 'context') === name && !below.startsWith('../');
    return isTaken ? { path: `${key}/${below}`, at: locate(recipe.sources, key) } : [];
  });
  const names = [...inSources.map((one) => one.path), path];
  if (isAllowed(recipe, { name: 'secret-file', paths: names })) return undefined;
  const folder = contextFolder(context);
  return {
    needle: { kind: 'suspect', context: folder, path },
    mounts: { [folder]: readOnly(state) },
    judge(files): undefined {
      for (const file of files) {
        const copy = names.includes(file.path) ? '' : ` as ${file.path}`;
        const remedy = `list it in .dockerignore, and give a step that needs it "secrets". If it is meant to be public, add "secret-file:${names[0]}" to "allow"`;
        const message = `${path} holds a ${kind}, and would be published in ${what}${copy}: ${remedy}`;
        host.warn({ name: 'secret-file', message, paths: [...names, file.path], at: inSources[0]?.at ?? file.at });
      }
    },
  };
}
