/** Which recipes a repository or one of its pools holds. */
import { fail, locate, suggest } from '../../../spec/index.ts';
import { testsWith } from '../../images/packages.ts';
import { argumentsFor } from '../../model/arguments.ts';
import type { Build } from '../../model/build.ts';
import { buildPackage } from '../../packages/build-package.ts';
import { buildMembers, type Contribution } from './build-members.ts';
import type { Indexer } from './local-repository.ts';
import { type Member, membersOf } from './members.ts';
import { graphOf, installNeeds } from './order.ts';

export async function contributions(indexer: Indexer, pool?: string): Promise<Contribution[]> {
  const { build, format } = indexer;
  const { document, recipe, key, distro, platform, options } = build;
  const names = pool === undefined ? undefined : namesIn(build, pool);
  if (!recipe.repository) {
    const built = await buildPackage(build, format);
    return [{ build, built, tests: await testsWith(build, format, built.binary) }];
  }

  const graph = graphOf(await membersOf(document, recipe, argumentsFor(key, platform, options)), key, distro, platform);
  const wanted = new Set<Member>([...graph.needs.keys()].filter(({ name }) => names?.has(name) ?? true));
  // A set is iterated over what is added meanwhile.
  for (const member of wanted) for (const need of installNeeds(graph.needs, member)) wanted.add(need.member);
  if (wanted.size === 0)
    fail(`this repository would be empty on ${key}: list a recipe that is not skipped`, locate(recipe, 'repository'));
  return buildMembers(indexer, graph, [...wanted]);
}

function namesIn({ recipe }: Build, pool: string): Set<string> {
  const { pools = {} } = recipe.repository ?? {};
  if (!Object.hasOwn(pools, pool))
    fail(`there is no pool "${pool}": ${suggest(pool, Object.keys(pools))}`, locate(recipe.repository, 'pools'));
  return new Set(pools[pool]);
}
