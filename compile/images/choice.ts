/** Which of a recipe's several packages are installed. The runner works it out, once they are built. */
import { type Facts, namesIn } from './facts.ts';

export interface ChooseJob {
  /** The name of the main package. */
  readonly main: string;
  readonly purpose: 'image' | 'tests';
  /** The names of the recipe's runtime dependencies. A deb lists one that its scripts need too only as that. */
  readonly runtime?: readonly string[];
}

export interface Choice {
  readonly packages: readonly Facts[];
  /** What they need that none of the recipe's packages has. */
  readonly needs: readonly string[];
}

/**
 * The main package and those that it needs. For the tests, or where there is no main package, also each other one that
 * conflicts with none before it.
 */
export function choosePackages(all: readonly Facts[], { main, purpose, runtime = [] }: ChooseJob): Choice {
  const offers = new Map(all.map((one) => [one, new Set([one.name, ...one.provides].flatMap(namesIn))]));
  const holdersOf = (relation: string): Facts[] =>
    namesIn(relation).flatMap((name) => all.filter((one) => offers.get(one)?.has(name)));

  const withClosure = (chosen: ReadonlySet<Facts>, first: Facts): Set<Facts> => {
    const taken = new Set(chosen);
    const take = (one: Facts): void => {
      taken.add(one);
      for (const holders of [...one.needs, ...one.scripts].map(holdersOf))
        if (holders[0] && !holders.some((holder) => taken.has(holder))) take(holders[0]);
    };
    take(first);
    return taken;
  };
  // A conflict with a version is meant for other releases.
  const hasClash = (taken: ReadonlySet<Facts>): boolean =>
    [...taken].some((one) =>
      one.conflicts
        .filter((relation) => !/[<=>]/.test(relation))
        .flatMap(holdersOf)
        .some((other) => other !== one && taken.has(other)),
    );

  const first = all.find(({ name }) => name === main);
  let chosen = first ? withClosure(new Set(), first) : new Set<Facts>();
  for (const one of purpose === 'tests' || !first ? all : []) {
    const more = withClosure(chosen, one);
    if (!hasClash(more)) chosen = more;
  }
  const isRuntime = (relation: string): boolean => namesIn(relation).some((name) => runtime.includes(name));
  const needs = [...chosen]
    .flatMap((one) => [...one.needs, ...one.scripts.filter(isRuntime)])
    .filter((relation) => holdersOf(relation).length === 0);
  return { packages: [...chosen], needs: [...new Set(needs)].sort() };
}
