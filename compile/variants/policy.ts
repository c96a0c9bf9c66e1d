import {
  fail,
  type Location,
  locate,
  overlay,
  type PathSegment,
  parsePath,
  parseRule,
  policy,
  RecipeError,
  readSettings,
  setting,
  sharedByVariants,
} from '../../spec/index.ts';
import type { Compilation } from '../model/build.ts';
import { readFromContext } from '../sources/context.ts';
import { accountsOf } from './accounts.ts';
import { resolveVariant } from './resolve.ts';

interface Found {
  readonly path: readonly string[];
  readonly value: unknown;
  readonly at: Location | undefined;
}

/** Refuses a recipe that breaks a rule of `TINSMITH_POLICY`. A variant is judged with all that it inherits. */
export async function enforcePolicy(
  build: Pick<Compilation, 'recipe' | 'options' | 'platform' | 'host'>,
): Promise<void> {
  const { recipe, options } = build;
  const given = setting(options.args, 'POLICY');
  if (!given) return;
  const [, context, file] = /^([^:]+):(.+)$/.exec(given) ?? [];
  if (!context || !file) fail(`TINSMITH_POLICY is "${given}": pass CONTEXT:FILE, such as policies:policy.yml`);
  const { enforcements } = readSettings(policy, file, await readFromContext(build, context, file, 'TINSMITH_POLICY'));

  const variants = Object.keys(recipe.variants ?? {}).map((name) => [name, resolveVariant(recipe, name, options.args)]);
  const judged = overlay<object>(recipe, {
    ...accountsOf(sharedByVariants(recipe), options.args),
    variants: Object.fromEntries(variants),
  });
  const problems = enforcements.flatMap((enforcement) => {
    const holds = parseRule(enforcement.rule);
    const rule = `the rule "${enforcement.rule}" of the policy ${file}:${locate(enforcement)?.line}`;
    return parsePath(enforcement.path)
      .reduce<Found[]>(
        (found, segment) => found.flatMap((one) => step(one, segment)),
        [{ path: [], value: judged, at: undefined }],
      )
      .filter(({ value }) => !holds(value))
      .map(({ path, value, at }) => ({
        message: `${path.join('.')} is ${JSON.stringify(value) ?? 'not set'}, which breaks ${rule}: change it`,
        at,
      }));
  });
  if (problems.length > 0) throw new RecipeError(problems);
}

/** A key that is not there is empty. An entry that is not there, such as a variant, has no rules. */
function step({ path, value, at }: Found, { name, isEntry }: PathSegment): Found[] {
  const owner = (value ?? {}) as Record<string, unknown>;
  const names = isEntry ? Object.keys(owner).filter((key) => name === '*' || key === name) : [name];
  return names.map((key) => ({
    path: [...path, key],
    value: owner[key],
    at: locate(owner[key] as object | undefined) || locate(owner, key) || at,
  }));
}
