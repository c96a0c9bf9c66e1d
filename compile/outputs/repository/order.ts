/** Who needs whom among the recipes of a repository. */
import type { Platform } from '../../../llb/index.ts';
import { fail, forDistro, type Location, type Relations } from '../../../spec/index.ts';
import { entriesFor } from '../../model/arguments.ts';
import type { Distro } from '../../model/distro.ts';
import { allowsPlatform } from '../../model/platforms.ts';
import { relationsOf } from '../../model/relations.ts';
import { packageNamesOf } from '../../packages/names.ts';
import type { Member } from './members.ts';

export interface Need {
  readonly member: Member;
  /** The relation that it meets. */
  readonly name: string;
  readonly kind: 'build' | 'runtime' | 'test';
  readonly at: Location | undefined;
}

export interface Graph {
  /** Has every recipe that the distro does not skip. */
  readonly needs: ReadonlyMap<Member, readonly Need[]>;
  /** The recipes that need one another at run time, which is no obstacle to building them. Most are alone. */
  readonly groups: ReadonlyMap<Member, readonly Member[]>;
}

export function graphOf(all: readonly Member[], key: string, distro: Distro, platform: Platform): Graph {
  const members = all
    .filter(({ skipOn, recipe }) => !skipOn.includes(key) && allowsPlatform(forDistro(recipe, key), platform))
    .map((member) => {
      const recipe = forDistro(member.recipe, ...entriesFor(member.recipe, key, distro));
      return { member, dependencies: recipe.dependencies, packages: packageNamesOf(recipe, distro) };
    });

  const makers = new Map<string, Member>();
  const providers = new Map<string, Set<Member>>();
  for (const { member, packages } of members) {
    for (const { name, provides } of packages) {
      const twin = makers.get(name)?.document.file.name;
      if (twin) fail(`${twin} already makes a package "${name}" for ${key}: rename one, or use "skip_on"`, member.at);
      makers.set(name, member);
      for (const offered of [name, ...relationsOf({ platform }, provides).map((relation) => relation.name)])
        providers.set(offered, (providers.get(offered) ?? new Set<Member>()).add(member));
    }
  }

  const needs = new Map<Member, Need[]>();
  for (const { member, dependencies, packages } of members) {
    const resolve = (kind: Need['kind'], relations?: Relations): Need[] =>
      relationsOf({ platform }, relations).flatMap(({ name, at }) =>
        namesIn(name).flatMap((wanted) => {
          const found = providers.get(wanted);
          // A compiler that is built with itself starts from the distro's.
          return !found || found.has(member) ? [] : [...found].map((other) => ({ member: other, name, kind, at }));
        }),
      );
    needs.set(member, [
      ...resolve('build', dependencies?.build),
      ...packages.flatMap((one) => one.needs).flatMap((relations) => resolve('runtime', relations)),
      ...resolve('test', dependencies?.test),
    ]);
  }
  const graph = { needs, groups: groupsOf(needs) };
  refuseCycles(graph);
  return graph;
}

/** Each choice of `a | b:any` or `(a or b)`. */
function namesIn(relation: string): string[] {
  const words = relation.split(/[\s|]+/);
  return [...new Set(words.flatMap((word) => [word, word.replace(/^\(+|\)+$|:\w+$/g, '')]))];
}

/**
 * What must be at hand to install a recipe's packages. That includes what it was built with: only the finished
 * package knows which of those libraries it needs.
 */
export function installNeeds(needs: Graph['needs'], member: Member): Need[] {
  return (needs.get(member) ?? []).filter(({ kind }) => kind !== 'test');
}

/** The strongly connected components, by Tarjan's algorithm. */
function groupsOf(needs: Graph['needs']): Map<Member, Member[]> {
  const groups = new Map<Member, Member[]>();
  const depths = new Map<Member, number>();
  const stack: Member[] = [];
  const visit = (member: Member): number => {
    if (groups.has(member)) return Number.POSITIVE_INFINITY;
    const known = depths.get(member);
    if (known !== undefined) return known;
    const depth = stack.push(member) - 1;
    depths.set(member, depth);
    const lowest = Math.min(depth, ...installNeeds(needs, member).map((need) => visit(need.member)));
    if (lowest < depth) return lowest;
    const group = stack.splice(depth);
    for (const one of group) groups.set(one, group);
    return depth;
  };
  for (const member of needs.keys()) visit(member);
  return groups;
}

/** A build dependency within a group could only be installed once the recipe that waits for it is built. */
function refuseCycles({ needs, groups }: Graph): void {
  for (const [member, own] of needs) {
    const first = own.find((need) => need.kind === 'build' && groups.get(need.member) === groups.get(member));
    if (!first) continue;
    // Breadth first, for the shortest way back. A map is iterated over what is added meanwhile.
    const ways = new Map([[first.member, [first]]]);
    for (const [from, way] of ways) {
      for (const need of installNeeds(needs, from)) if (!ways.has(need.member)) ways.set(need.member, [...way, need]);
    }
    const links = (ways.get(member) ?? []).map(
      (need) => `needs ${need.member.name} to ${need.kind === 'build' ? 'build' : 'run'}`,
    );
    fail(
      `the recipes form a cycle, in which ${member.name} ${links.join(', which ')}: remove one of these dependencies`,
      first.at,
    );
  }
}
