import type { Platform } from '../../llb/index.ts';
import { type Dictionary, type Document, type Recipe, readRecipe } from '../../spec/index.ts';
import { knownDistros } from '../formats/index.ts';
import { isAllowed, type Warning } from '../model/warnings.ts';
import { checkRepository, membersOf } from '../outputs/repository/members.ts';
import { graphOf } from '../outputs/repository/order.ts';
import { replacedSigners } from './migration.ts';
import { lintRecipe } from './recipe.ts';
import { warningsOf } from './warnings.ts';

/** Throws what is wrong with a recipe or, in a repository, with its recipes and their order on each distro. Returns its warnings. */
export async function lintDocument(
  document: Document,
  platform: Platform,
  args: Dictionary<string>,
): Promise<Warning[]> {
  const recipe = readRecipe(document, { args, trustEmptyArguments: true });
  if (!recipe.repository) {
    lintRecipe(recipe);
    return unallowed(recipe);
  }
  checkRepository(recipe);
  const members = await membersOf(document, recipe, args);
  for (const member of members) lintRecipe(member.recipe);
  const named = Object.keys(recipe.targets ?? {});
  for (const distro of knownDistros) {
    const isMeant = named.length > 0 ? named.includes(distro.key) : distro.isPresumed;
    if (distro.repository && isMeant) graphOf(members, distro.key, distro, platform);
  }
  return members.flatMap((member) => unallowed(member.recipe)).filter((warning) => !isAllowed(recipe, warning));
}

function unallowed(recipe: Recipe): Warning[] {
  return [...warningsOf(recipe), ...replacedSigners(recipe)].filter((warning) => !isAllowed(recipe, warning));
}
