/** Finds what a recipe's builds ask of their contexts, by compiling them for a host that only takes notes. */

import { image, local, type Platform, parsePlatform, scratch } from '../../../llb/index.ts';
import type { ContextRequest, Selection } from '../../../pack/index.ts';
import {
  type Document,
  hasOnlyVariants,
  isRefusal,
  type Recipe,
  RecipeError,
  readRecipe,
} from '../../../spec/index.ts';
import { buildFor } from '../../formats/build-for.ts';
import { knownDistros } from '../../formats/index.ts';
import { argumentsFor, recipeFor } from '../../model/arguments.ts';
import type { Options } from '../../model/build.ts';
import type { Host } from '../../model/host.ts';
import { environmentOf } from '../../model/image-config.ts';
import { KNOWN_ARCHITECTURES } from '../../model/platforms.ts';
import { fetchSources } from '../../sources/prepare.ts';
import { withVariants } from '../../variants/graph.ts';
import { planVariant } from '../../variants/target.ts';
import { outputsOf } from '../index.ts';

/** Stands for the recipe's packages if the client passes it. */
const PREBUILT = /^(.*-)?pkg$/;
/** Stand for a base image or an earlier release, which a tag does not cover. */
const NO_INPUT = /^(.*-worker|previous)$/;

/** The outputs that take all that any other output of their distro does. A distro without them has its package. */
const OUTPUTS = ['container', 'disk', 'repo'];

const WHOLE: ContextRequest = { name: 'context', selection: {}, isOptional: false };

/** The requests of all targets and platforms, as a tag is for any of them. Their order is always the same. */
export async function contextRequests(document: Document, recipe: Recipe, given: Options): Promise<ContextRequest[]> {
  const requests = new Map<string, ContextRequest>();
  const note = (request: ContextRequest): void => void requests.set(JSON.stringify(request), request);
  // A policy only judges, and a signature is no part of an image.
  const args = Object.entries(given.args).filter(([name]) => !/^(TINSMITH|DALEC)_(POLICY|SIGNING_.*)$/.test(name));
  const options = { args: Object.fromEntries(args), buildPlatform: given.buildPlatform };
  /** Another frontend may read any context that the client gives. */
  const noteGiven = (): void => {
    for (const name of given.fileContexts ?? []) if (!NO_INPUT.test(name)) note({ ...WHOLE, name });
  };
  const base = { document, options, host: notingHost(note, noteGiven) };
  const seen = new Set<string>();
  /** Targets that read the recipe alike ask for the same. */
  const isNew = (...what: unknown[]): boolean => seen.size < seen.add(JSON.stringify(what)).size;

  const jobs = platformsOf(recipe, options).flatMap((platform) => [
    ...Object.keys(recipe.variants ?? {}).map((name) => async () => {
      const own = readRecipe(document, { args: argumentsFor(name, platform, options) });
      if (isNew(name, own)) await planVariant(withVariants({ ...base, platform, recipe: own }), name);
    }),
    ...(hasOnlyVariants(recipe) ? [] : knownDistros).flatMap((distro) => {
      const outputs = outputsOf(distro, []);
      const names = OUTPUTS.filter((name) => outputs[name] && (name === 'repo') === Boolean(recipe.repository));
      return (names.length > 0 ? names : Object.keys(outputs).slice(0, 1)).map((name) => async () => {
        const setting = { ...base, platform: { ...platform, os: distro.os ?? 'linux' } };
        const own = recipeFor(setting, distro.key, distro);
        if (!isNew(distro.format?.name, name, own)) return;
        const whole = readRecipe(document, { args: argumentsFor(distro.key, setting.platform, options) });
        await outputs[name]?.plan(buildFor(withVariants({ ...setting, recipe: whole }), distro, { recipe: own }));
      });
    }),
  ]);
  await Promise.all(jobs.map((job) => job().catch(unlessRefused)));
  // Nothing shows what another frontend takes, nor a member of a repository on each of its distros.
  const isForwarded = Object.values(recipe.targets ?? {}).some((target) => target.frontend);
  if (isForwarded || recipe.repository) {
    note(WHOLE);
    noteGiven();
  }
  // A recipe that is no package still has its sources.
  if (recipe.sources && !recipe.name)
    await fetchSources(buildFor(withVariants({ ...base, platform: options.buildPlatform, recipe }))).catch(
      unlessRefused,
    );
  return [...requests].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, request]) => request);
}

/** A recipe need not suit every target. */
function unlessRefused(error: unknown): void {
  if (!(error instanceof RecipeError || isRefusal(error))) throw error;
}

/** Only through an argument can a path depend on the platform. */
function platformsOf({ args = {} }: Recipe, { buildPlatform }: Options): Platform[] {
  const varies = Object.keys(args).some((name) => name.startsWith('TARGET'));
  return varies ? KNOWN_ARCHITECTURES.map((name) => parsePlatform(`linux/${name}`)) : [buildPlatform];
}

function notingHost(note: (request: ContextRequest) => void, noteFrontend: () => void): Host {
  return {
    isDryRun: true,
    audit() {},
    async awaitAudits() {},
    image: async (ref, platform) => ({ state: { ...image(ref, { platform }), env: environmentOf([]) } }),
    async context(name, _, selection: Selection = {}) {
      const isOptional = PREBUILT.test(name);
      if (NO_INPUT.test(name)) return undefined;
      if (!selection.isProbe) note({ name, selection, isOptional });
      return isOptional ? undefined : { state: local(name) };
    },
    read: async () => Buffer.from('{}'),
    list: async () => [],
    async frontend({ inputs, names }) {
      // Only a Dockerfile has names. A signer's work is no part of an image.
      if (names) noteFrontend();
      return inputs.context ?? scratch;
    },
    runtime: () => scratch,
    supports: () => true,
    warn() {},
  };
}
