import type { Dictionary, Recipe } from '../../spec/index.ts';

/** A build argument that changes what a recipe builds. */
export interface Parameter {
  readonly name: string;
  readonly value: string;
  readonly description: string;
}

export function parametersOf(recipe: Recipe, given: Dictionary<string>): Parameter[] {
  const ofVariants = [recipe, ...Object.values(recipe.variants ?? {})].map((one) => one.arguments);
  const args: Dictionary<string> = Object.assign({}, ...ofVariants, recipe.args);
  return Object.entries(args).map(([name, value]) => ({ name, value: given[name] ?? value, description: '' }));
}
