import type { Recipe, Relations } from '../../spec/index.ts';
import type { Distro } from '../model/distro.ts';
import { identityOf } from './package.ts';
import { subPackagesOf } from './sub-packages.ts';

/** What other recipes can know of a package before it is built. */
interface PackageName {
  readonly name: string;
  readonly provides?: Relations | undefined;
  /** What has to be at hand to install it. */
  readonly needs: readonly (Relations | undefined)[];
}

/** Every package that the recipe makes for a distro. A repository orders its recipes by these. */
export function packageNamesOf(recipe: Recipe, distro: Distro): PackageName[] {
  const packages = [{ name: identityOf(recipe).name, entry: recipe }, ...subPackagesOf(recipe, distro)];
  return packages.map(({ name, entry: { provides, dependencies } }) => ({
    name,
    provides,
    needs: [dependencies?.runtime, dependencies?.scripts],
  }));
}
