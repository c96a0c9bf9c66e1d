import { locate } from '../positions.ts';
import { fail } from '../problem.ts';
import { checked, type Dictionary, describe, record } from '../shapes/index.ts';
import { ownDependencies } from './dependencies.ts';
import { perPackage } from './packages.ts';
import type { Source } from './source.ts';
import { path } from './values.ts';

export const packaging = checked(
  record({
    deb: describe('The folder in the build context that becomes `debian/`.', path('known', false)),
    rpm: describe('The spec file in the build context.', path('known', false)),
  }),
  (value) => {
    if (!value.deb && !value.rpm) fail('"packaging" names no files: add "deb" or "rpm"', locate(value));
    if (value.rpm && !/\.spec(\.in)?$/.test(value.rpm))
      fail(`"${value.rpm}" is no spec file: name one that ends in .spec or .spec.in`, locate(value, 'rpm'));
  },
);

/** A recipe, or an entry of its `targets`, as far as this file looks into it. */
interface View extends Dictionary<unknown> {
  readonly dependencies?: Dictionary<unknown> | undefined;
  readonly sources?: Dictionary<Pick<Source, 'generate'>> | undefined;
  readonly targets?: Dictionary<View> | undefined;
}

/** Refuses the keys whose job the user's own files have. */
export function checkPackaging(recipe: View): void {
  if (!recipe.packaging) return;
  const refuse = (owner: Dictionary<unknown> | undefined, ...keys: string[]): void => {
    const key = keys.find((name) => owner?.[name] !== undefined);
    if (key)
      fail(`"${key}" does nothing beside "packaging": say it in your own files, and remove it`, locate(owner, key));
  };
  if (Object.keys(recipe.build ?? {}).join() !== 'caches') refuse(recipe, 'build');
  refuse(recipe, 'noarch');
  for (const source of Object.values(recipe.sources ?? {})) refuse(source, 'generate');
  for (const view of [recipe, ...Object.values(recipe.targets ?? {})]) {
    refuse(view, ...Object.keys(perPackage), 'artifacts', 'packages', 'split', 'upgrade', 'compression');
    refuse(view.dependencies, ...Object.keys(ownDependencies));
  }
}
