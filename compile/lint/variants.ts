import { LOCAL, locate, type Recipe } from '../../spec/index.ts';
import { inOrder } from '../steps/order.ts';
import { buildersOf } from '../variants/builders.ts';
import { linker } from '../variants/graph.ts';
import { distroToInstall } from '../variants/install.ts';
import { checkOrigin } from '../variants/origin.ts';
import { resolveVariant } from '../variants/resolve.ts';

/** Throws what is wrong with any variant. A build looks only at those that it needs. */
export function lintVariants(recipe: Recipe): void {
  const all = Object.keys(recipe.variants ?? {}).map((name) => resolveVariant(recipe, name, {}));
  const included = Object.values(recipe.variants ?? {}).flatMap(({ includes = [] }) => includes);
  for (const service of Object.values(recipe.services ?? {})) if (service.distro) distroToInstall(service);
  const link = linker();
  for (const variant of all) {
    if (variant.install) distroToInstall(variant.install);
    const builders = buildersOf(variant);
    // One that others include may well hook onto a builder of theirs.
    if (!included.includes(variant.name)) inOrder(builders);
    const taken = builders.flatMap(({ settings }) => [
      ...(settings.requirements ?? []),
      ...('mounts' in settings ? (settings.mounts ?? []) : []),
    ]);
    for (const one of [...taken, ...(variant.copies ?? [])]) {
      const from = 'from' in one ? one.from : undefined;
      checkOrigin(recipe, from, locate(one));
      if (from && from !== LOCAL && recipe.variants?.[from]) link(variant.name, from, locate(one));
    }
  }
}
