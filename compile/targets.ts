import { formatPlatform, type Platform } from '../llb/index.ts';
import {
  type Document,
  fail,
  forDistro,
  hasOnlyVariants,
  locate,
  type Recipe,
  readRecipe,
  suggest,
} from '../spec/index.ts';
import { buildFor } from './formats/build-for.ts';
import {
  defaultDistro,
  distroKeys,
  distroNamed,
  distrosLike,
  type KnownDistro,
  knownDistros,
} from './formats/index.ts';
import { withHistory } from './images/history.ts';
import { withoutStubs } from './images/stubs.ts';
import { replacedSigners } from './lint/migration.ts';
import { warningsOf } from './lint/warnings.ts';
import { followingLock } from './locks/follow.ts';
import { scopeOf, VARIANTS } from './locks/names.ts';
import { argumentsFor, entriesFor } from './model/arguments.ts';
import type { Compilation, Options } from './model/build.ts';
import type { Distro } from './model/distro.ts';
import { allowing, type Host } from './model/host.ts';
import type { Output, Plan } from './model/output.ts';
import { checkPlatform } from './model/platforms.ts';
import { debugOutputs, graphFiles } from './outputs/debug/index.ts';
import { deployOutputs } from './outputs/deploy/index.ts';
import { outputsOf } from './outputs/index.ts';
import { planRelease } from './outputs/release/index.ts';
import { type Prepared, RELEASE, releasePlatforms } from './outputs/release/parts.ts';
import { checkRepository, suitsRepository } from './outputs/repository/members.ts';
import { attestedVariant } from './outputs/sbom/index.ts';
import { SYSTEM_KINDS } from './outputs/system/index.ts';
import { withOrigin } from './packages/origin.ts';
import { checkProvenance } from './secrets/addresses.ts';
import { markingContexts } from './secrets/ancestry.ts';
import { guard } from './secrets/guard.ts';
import { imageShipment } from './secrets/layers.ts';
import { secretsNamedIn } from './secrets/named.ts';
import { configuredSigner } from './signing/sign.ts';
import { warnOfUnknownTags } from './steps/order.ts';
import { withVariants } from './variants/graph.ts';
import { enforcePolicy } from './variants/policy.ts';
import { planVariant } from './variants/target.ts';

export interface Target {
  readonly name: string;
  readonly description: string;
}

interface Route {
  readonly key: string;
  readonly distro: KnownDistro;
  readonly output: Output;
}

const GRAPH = 'debug/llb';
/** Blubber builds it when no target is given. */
const DEFAULT_VARIANT = 'test';
const DEFAULT_GRAPH = 'bookworm/deb';

function routes(pools: readonly string[]): Map<string, Route> {
  const all = new Map<string, Route>();
  for (const distro of knownDistros) {
    const { key } = distro;
    for (const [name, output] of Object.entries(outputsOf(distro, pools))) {
      all.set(`${key}/${name}`, { key, distro, output });
      if (name === 'container') all.set(key, { key, distro, output: { ...output, alias: true } });
    }
  }
  for (const [name, output] of Object.entries(debugOutputs)) {
    all.set(`debug/${name}`, { key: 'debug', distro: output.distro, output });
  }
  for (const [name, output] of Object.entries(deployOutputs))
    all.set(`deploy/${name}`, { key: 'deploy', distro: defaultDistro, output });
  return all;
}

/** Any name is a route as a pool: whether the recipe has that pool is for the output to say. */
function poolIn(target: string): string[] {
  return /(?:^|\/)repo\/(.+)$/.exec(target)?.slice(1) ?? [];
}

/** The distro whose image a target builds in. */
export function distroOf(target: string): Distro | undefined {
  const route = routes(poolIn(target)).get(target.replace(`${GRAPH}/`, ''));
  return route?.key === 'deploy' ? undefined : route?.distro;
}

/** What a built-in target gives. Undefined for any other, such as a variant or a lock. */
export function kindOfTarget(target: string): 'image' | 'files' | undefined {
  if (target === RELEASE || `${target}/`.startsWith(`${GRAPH}/`)) return 'files';
  const output = routes(poolIn(target)).get(target)?.output;
  return output && (output.isImage ? 'image' : 'files');
}

/** The variants, then the targets of the distros that the recipe names under `targets`, or of all if it names none. */
export function listTargets(recipe: Recipe): Target[] {
  const { targets = {}, variants = {}, repository } = recipe;
  const named = Object.keys(targets)
    .filter((key) => targets[key]?.frontend || !knownDistros.some(({ group }) => group === key))
    .map((key) => knownDistros.find(({ ownEntry }) => ownEntry === key)?.key ?? key);
  const isListed = (key: string): boolean =>
    key === 'deploy'
      ? recipe.services !== undefined
      : !targets[key]?.frontend &&
        ((named.length === 0 && !hasOnlyVariants(recipe)) || [...named, 'debug'].includes(key));
  const listed = [...routes(Object.keys(repository?.pools ?? {}))]
    .filter(([name]) => !repository || suitsRepository(name))
    .filter(([, { key, output }]) => !output.alias && isListed(key))
    .map(([name, { key, distro, output }]) => ({
      name,
      description: key === distro.key ? `${titleOf(distro)}: ${output.description}` : output.description,
    }));
  const locks = distroKeys.filter(isListed).map((key) => ({
    name: `${key}/lock`,
    description: `${titleOf(distroNamed(key))}: The lock, with today's images, sources and packages`,
  }));
  return [
    ...Object.keys(variants).map((name) => ({
      name,
      description: `The image of the variant ${name}${name === DEFAULT_VARIANT ? ' (the default)' : ''}`,
    })),
    ...(recipe.release?.targets && !variants[RELEASE]
      ? [{ name: RELEASE, description: 'All of "release.targets", as one folder for a web server' }]
      : []),
    ...listed,
    ...locks,
    ...(variants.lock ? [] : [{ name: 'lock', description: 'The lock, with all that it has refreshed' }]),
    { name: GRAPH, description: `The graph of ${DEFAULT_GRAPH}, or of the target after a further slash` },
  ];
}

function titleOf({ title, endOfLife }: Distro): string {
  return endOfLife ? `${title} (end of life since ${endOfLife})` : title;
}

/** The table that Docker prints for `--call targets`. */
export function formatTargets(targets: readonly Target[]): string {
  const rows = [{ name: 'TARGET', description: 'DESCRIPTION' }, ...targets];
  const width = Math.max(...rows.map(({ name }) => name.length));
  return rows.map(({ name, description }) => `${name.padEnd(width)} ${description}\n`).join('');
}

export async function compile(
  document: Document,
  target: string,
  asked: Platform,
  options: Options,
  host: Host,
): Promise<Plan> {
  if (`${target}/`.startsWith(`${GRAPH}/`)) {
    // An audit would run the steps, and adds nothing to the graph.
    const drawing: Host = { ...host, audit() {} };
    const { state } = await compile(document, target.slice(GRAPH.length + 1) || DEFAULT_GRAPH, asked, options, drawing);
    return { state: graphFiles(state, asked) };
  }
  if (!isRelease(document, target, options)) return (await prepare(document, target, asked, options, host)).plan();
  const recipe = readRecipe(document, { args: argumentsFor(RELEASE, asked, options) });
  const platforms = releasePlatforms(recipe, options);
  const plan = {
    state: await planRelease(recipe, platforms, (one, platform) => prepare(document, one, platform, options, host)),
  };
  checkProvenance({ options, recipe }, plan);
  return plan;
}

/** A variant may have that name. */
export function isRelease(document: Document, target: string, options: Options): boolean {
  const args = argumentsFor(target, options.buildPlatform, options);
  return (
    target === RELEASE &&
    !options.forwardedAs &&
    !readRecipe(document, { args, trustEmptyArguments: true }).variants?.[RELEASE]
  );
}

async function prepare(
  document: Document,
  target: string,
  asked: Platform,
  options: Options,
  host: Host,
): Promise<Prepared> {
  // A forwarded `bookworm/deb` arrives as `deb`.
  const whole = [options.forwardedAs, target].filter(Boolean).join('/');
  const all = routes(poolIn(target));
  const builtIn = all.get(whole) ?? all.get(target);
  const os = builtIn?.distro.os ?? 'linux';
  // No client has to ask for Windows: it is part of the target.
  const platform = os === 'linux' ? asked : { ...asked, os };
  const recipe = readRecipe(document, { args: argumentsFor(target, platform, options) });
  const variant = target || DEFAULT_VARIANT;
  const found = recipe.variants?.[variant] ? undefined : (builtIn ?? unknownTarget(target, recipe));
  if (platform.os !== os) fail(`${target} is built for Linux, not for ${formatPlatform(platform)}: change --platform`);
  checkRepository(recipe, whole);
  const quiet = allowing(host, recipe);
  const scope = scopeOf(found?.key ?? VARIANTS, asked, options.args);
  const locked = host.pins ? quiet : followingLock(quiet, document, options, scope, found ? fullName(target) : variant);
  const signer = found && (await configuredSigner({ host: locked, platform, options }));
  // The recipes of a repository get these options, and so know of its signing key.
  const secrets = [...(options.secrets ?? []), ...secretsNamedIn([recipe, signer])];
  const compilation = withVariants({
    document,
    recipe,
    platform,
    options: { ...options, secrets },
    host: markingContexts(locked, document),
  });
  if (!found) {
    await admit(compilation);
    const plan = async (): Promise<Plan> =>
      finished(await attestedVariant(compilation, variant, await planVariant(compilation, variant)), compilation);
    return { build: undefined, plan };
  }

  if (options.run) fail(`run-variant needs a variant, and ${target} is none: remove the option`);
  const { key, distro, output } = found;
  const entries = entriesFor(recipe, key, distro, options.forwardedAs);
  for (const warning of replacedSigners(recipe, entries)) compilation.host.warn(warning);
  const written = buildFor(compilation, distro, { key, recipe: forDistro(recipe, ...entries) });
  await admit(written);
  const build = await withOrigin(written, key === distro.key ? distro.format?.ownPackaging?.key : undefined);
  return { build, plan: async () => finished(await output.plan(build), compilation) };
}

/** A distro alone means its container. */
function fullName(target: string): string {
  return target.includes('/') ? target : `${target}/container`;
}

function finished(plan: Plan, compilation: Compilation): Plan {
  const { config, others } = plan;
  const state = config ? withoutStubs(compilation, plan.state) : plan.state;
  if (config) guard(compilation, imageShipment(state));
  checkProvenance(compilation, plan);
  return {
    ...plan,
    state,
    config: config && withHistory(config, state, compilation.options),
    base: config?.rootfs?.diff_ids?.length ? config : undefined,
    others: others?.map((other) => finished(other, compilation)),
  };
}

async function admit(build: Compilation): Promise<void> {
  checkPlatform(build.recipe, build.platform);
  // A repository's recipes are judged one by one.
  if (build.recipe.repository) return;
  warnOfUnknownTags(build);
  for (const warning of warningsOf(build.recipe)) build.host.warn(warning);
  await enforcePolicy(build);
}

function unknownTarget(target: string, recipe: Recipe): never {
  const variants = Object.keys(recipe.variants ?? {});
  if (variants.length > 0 && ((hasOnlyVariants(recipe) && !target.startsWith('deploy/')) || !target.includes('/'))) {
    const choices = hasOnlyVariants(recipe) ? variants : [...variants, ...distroKeys];
    const at = locate(recipe, 'variants');
    const problem = target ? `unknown target "${target}"` : 'no target was given with --target';
    fail(`${problem}: ${suggest(target, choices)}`, at && { ...at, endLine: at.line });
  }
  if (!target)
    fail(`no target was given: pass one such as --target bookworm/deb. The distros are ${distroKeys.join(', ')}`);
  const [key = '', output = ''] = target.split('/');
  if (Object.hasOwn(SYSTEM_KINDS, output) && knownDistros.some((distro) => distro.key === key && !distro.system)) {
    const able = knownDistros.flatMap((distro) => (distro.system ? distro.key : []));
    fail(`${key} makes no "${output}", nor any system that boots: choose from ${able.join(', ')}`);
  }
  const others = [...routes([])].filter(([, other]) => other.key === key && !other.output.alias).map(([name]) => name);
  const format = knownDistros.find((distro) => distro.key === key)?.format?.name;
  const elsewhere = distrosLike(output).flatMap((distro) => (distro.format?.name === output ? distro.key : []));
  const meant = target.split('/').flatMap(distrosLike);
  const [{ ownEntry } = { ownEntry: undefined }] = meant;
  const isAlone = ownEntry && meant.every((one) => one.ownEntry === ownEntry);
  if (isAlone && !target.startsWith(ownEntry)) fail(`unknown target "${target}": did you mean "${ownEntry}"?`);
  const own = others.filter((name) => isAlone && name.startsWith(ownEntry));
  if (own.length > 0)
    fail(`unknown target "${target}": that format has ${own.join(', ')}, and its lock is ${key}/lock`);
  if (format && output && elsewhere.length > 0 && !others.includes(`${key}/${output}`))
    fail(`${key} makes no ${output}: pass ${key}/${format}, or choose from ${elsewhere.join(', ')} for the distro`);
  const remedy =
    others.length > 0 ? suggest(target, others) : `there is no distro "${key}"; ${suggest(key, distroKeys)}`;
  return fail(`unknown target "${target}": ${remedy}`);
}
