import type { Image } from './keys/image.ts';
import { withOneMethod } from './keys/packaging.ts';
import type { Recipe } from './keys/recipe.ts';
import { overlay } from './positions.ts';

/**
 * The recipe as one distro sees it, by Dalec's rules for `targets.<distro>`: tests are appended; each kind of
 * dependency, each image or system setting and each script is replaced by itself; any other key is replaced whole.
 * Of several entries, such as `rpm` and `fedora`, each applies over those before it.
 */
export function forDistro(recipe: Recipe, ...entries: readonly string[]): Recipe {
  return withOneMethod(entries.reduce(withEntry, recipe), entries);
}

function withEntry(recipe: Recipe, distro: string): Recipe {
  const target = recipe.targets?.[distro];
  if (!target) return recipe;
  return overlay(overlay<Recipe>(recipe, target), {
    dependencies: overlay(recipe.dependencies, withoutEmpty(target.dependencies)),
    scripts: overlay(recipe.scripts, target.scripts),
    image: target.image && overlayImage(recipe.image ?? {}, target.image),
    system: target.system ? overlay(recipe.system, target.system) : recipe.system,
    tests: [...(recipe.tests ?? []), ...(target.tests ?? [])],
    package_config: overlay(recipe.package_config, target.package_config),
  });
}

function overlayImage(base: Image, over: Image): Image {
  return overlay(overlay(base, withoutEmpty(over)), {
    // An empty list of bases is how a target returns to the default.
    ...(over.base ? { bases: [] } : over.bases && { base: '', bases: over.bases }),
    env: [...(base.env ?? []), ...(over.env ?? [])],
    ports: [...(base.ports ?? []), ...(over.ports ?? [])],
    labels: overlay(base.labels, over.labels),
    volumes: overlay(base.volumes, over.volumes),
  });
}

function withoutEmpty<T extends object>(value: T | undefined): Partial<T> {
  const kept = overlay(value, {});
  for (const [key, member] of Object.entries(kept)) {
    if (Object.keys(member).length === 0) delete kept[key as keyof T];
  }
  return kept;
}

/** The recipe as it stands, and as each distro under `targets` sees it. */
export function viewsOf(recipe: Recipe): Recipe[] {
  return [recipe, ...Object.keys(recipe.targets ?? {}).map((key) => forDistro(recipe, key))];
}

/** Whether the file was written for Blubber, whose `version` is that of its format. */
export function isBlubbers({
  name,
  version,
  variants,
}: Partial<Record<'name' | 'version' | 'variants', unknown>>): boolean {
  return Boolean(variants && version && !name);
}
