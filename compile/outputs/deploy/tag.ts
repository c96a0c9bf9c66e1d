/** What goes into the tag of a recipe's images, beside the files. */
import type { ContextRequest, TagJob } from '../../../pack/index.ts';
import { type Dictionary, type Document, fail, printRecipe, type Recipe } from '../../../spec/index.ts';
import { distroKeys } from '../../formats/index.ts';

/** Those that may change an image, in order. Some steer the build without showing in the recipe. */
export function imageArguments(given: Dictionary<string>): [name: string, value: string][] {
  const idle = /^((https?|ftp|no|all)_proxy|BUILDKIT_SYNTAX|TINSMITH_(REGISTRY|MIRROR|EXPORT_CACHES))$/i;
  return Object.entries(given)
    .filter(([name]) => !idle.test(name))
    .sort();
}

export function tagJob(
  document: Document,
  recipe: Recipe,
  given: Dictionary<string>,
  requests: readonly ContextRequest[],
  members: readonly Recipe[] = [],
): TagJob {
  const resolved = [
    printRecipe(document, recipe, given),
    members,
    imageArguments(given),
    ...(document.lock ? [document.lock.text] : []),
  ];
  return { resolved: JSON.stringify(resolved), requests, distros: distroKeys };
}

/** Refuses to go on without a context that the build needs, as the tag would miss its files. */
export function checkContexts({ requests }: TagJob, given: readonly string[]): void {
  const { name } = requests.find((one) => !one.isOptional && !given.includes(one.name)) ?? {};
  if (name)
    fail(`the tag covers the build context "${name}", which the recipe uses: pass --build-context ${name}=FOLDER`);
}
