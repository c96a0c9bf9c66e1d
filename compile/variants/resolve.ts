import {
  type Dictionary,
  fail,
  isBlubbers,
  type Location,
  locate,
  overlay,
  type Recipe,
  sharedByVariants,
  suggest,
  type Variant,
} from '../../spec/index.ts';
import { accountsOf, checkAccounts } from './accounts.ts';
import { mergeApk } from './apk.ts';
import { mergeApt, mergePackages } from './apt.ts';
import { mergeBuilders } from './builders.ts';
import { mergeCopies } from './copies.ts';
import { refine } from './refine.ts';
import type { Resolved } from './resolved.ts';

/** The top of the recipe first, then each included variant after those that it includes, then the variant itself. */
export function resolveVariant(recipe: Recipe, name: string, args: Dictionary<string>, at?: Location): Resolved {
  const layers = new Set<Variant>();
  const visit = (next: string, path: readonly string[], from: Location | undefined): void => {
    const variant = recipe.variants?.[next] ?? unknownVariant(recipe, next, from);
    if (path.includes(next))
      fail(`variants include one another in a circle, ${[...path, next].join(' → ')}: remove one of these`, from);
    if (layers.has(variant)) return;
    for (const [index, included] of variant.includes?.entries() ?? [])
      visit(included, [...path, next], locate(variant.includes, index));
    layers.add(variant);
  };
  visit(name, [], at);
  const shared = sharedByVariants(recipe);
  if (!isBlubbers(recipe)) for (const layer of [shared, ...layers]) checkAccounts(layer);
  const merged = [...layers].reduce(mergeVariants, shared);
  return overlay<Resolved>(merged as Resolved, { name, ...accountsOf(merged, args) });
}

function unknownVariant({ variants = {} }: Recipe, name: string, at: Location | undefined): never {
  return fail(`there is no variant "${name}": ${suggest(name, Object.keys(variants))}`, at);
}

function mergeVariants(base: Variant, over: Variant): Variant {
  const environment = overlay(base.runs?.environment, over.runs?.environment);
  return overlay(refine(base, over), {
    arguments: overlay(base.arguments, over.arguments),
    apt: mergeApt(base.apt, over.apt),
    apk: mergeApk(base.apk, over.apk),
    build_packages: mergePackages(base.build_packages, over.build_packages),
    lives: refine(base.lives, over.lives),
    runs: overlay(refine(base.runs, over.runs), { environment }),
    ...mergeBuilders(base, over),
    copies: mergeCopies(base.copies, over.copies),
    ports: [...(base.ports ?? []), ...(over.ports ?? [])],
    tests: [...(base.tests ?? []), ...(over.tests ?? [])],
  });
}
