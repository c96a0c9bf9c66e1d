import { formatPlatform, type Platform } from '../../llb/index.ts';
import { type Dictionary, forDistro, type Recipe, readRecipe } from '../../spec/index.ts';
import type { Compilation, Options } from './build.ts';
import type { Distro } from './distro.ts';

/** The client's build arguments, with those that describe this build. */
export function argumentsFor(target: string, platform: Platform, options: Options): Dictionary<string> {
  const key = options.forwardedAs ?? target.split('/')[0] ?? '';
  return { ...options.args, ...platformArguments(platform, options), TINSMITH_TARGET: key, DALEC_TARGET: key };
}

/** The recipe as the targets of one distro read it: with their arguments, and with that entry of `targets` applied. */
export function recipeFor(
  { document, platform, options, member }: Pick<Compilation, 'document' | 'platform' | 'options' | 'member'>,
  key: string,
  distro: Distro,
): Recipe {
  const args = argumentsFor(key, platform, options);
  const recipe = readRecipe(document, { args, shared: member !== undefined });
  return forDistro(recipe, ...entriesFor(recipe, key, distro));
}

/** The entries of `targets` that apply, the weakest first. The `debug` targets borrow a distro, and none of its overrides. */
export function entriesFor({ targets = {} }: Recipe, key: string, distro: Distro, own = key): string[] {
  const applying = (entry: string | undefined): string[] =>
    entry && key === distro.key && !targets[entry]?.frontend ? [entry] : [];
  return [...applying(distro.group), own, ...applying(distro.ownEntry)];
}

export function platformArguments(platform: Platform, { buildPlatform }: Options): Dictionary<string> {
  const of = (prefix: string, { os, architecture, variant = '' }: Platform): Dictionary<string> => ({
    [`${prefix}OS`]: os,
    [`${prefix}ARCH`]: architecture,
    [`${prefix}VARIANT`]: variant,
    [`${prefix}PLATFORM`]: formatPlatform({ os, architecture, variant }),
  });
  return { ...of('TARGET', platform), ...of('BUILD', buildPlatform) };
}
