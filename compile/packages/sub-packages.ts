/** The packages that a recipe has beside its main one, and their names. */
import { fail, type Location, locate, type Recipe, type Relations, type SubPackage } from '../../spec/index.ts';
import type { Build } from '../model/build.ts';
import type { Distro } from '../model/distro.ts';
import { type Relation, relationsOf } from '../model/relations.ts';

export type Convention = NonNullable<Recipe['split']>[number];

export interface SubPackageEntry {
  readonly name: string;
  /** `<name>-<key>`, by which a recipe can mean it on every distro. */
  readonly alias: string;
  /** Set if `split` asks for it. An entry of `packages` with the same key adds to that. */
  readonly convention: Convention | undefined;
  readonly entry: SubPackage;
  readonly at: Location | undefined;
}

/** In order of name. */
export function subPackagesOf(
  { name, packages = {}, split = [] }: Recipe,
  { devSuffix }: Pick<Distro, 'devSuffix'>,
): SubPackageEntry[] {
  const subPackages = [...new Set([...split, ...Object.keys(packages)])].sort().map((key): SubPackageEntry => {
    const convention = split.find((given) => given === key);
    const entry = packages[key] ?? {};
    const at = convention ? locate(split, split.indexOf(convention)) : locate(packages, key);
    if (!convention && !entry.description?.trim()) fail(`the package "${key}" lacks "description": add it`, at);
    const suffix = convention === 'dev' ? devSuffix : key;
    return { name: `${name}-${suffix}`, alias: `${name}-${key}`, convention, entry, at };
  });
  const twin = subPackages.find((one, index) => subPackages.findIndex((other) => other.name === one.name) < index);
  if (twin) fail(`"split" makes ${twin.name} already: to add to it, use the key "dev"`, twin.at);
  return subPackages;
}

/** The relations, with each sub-package under the name that it has on this distro. */
export function resolvedRelations(build: Build, relations: Relations | undefined): Relation[] {
  const subPackages = subPackagesOf(build.recipe, build.distro);
  return relationsOf(build, relations).map((relation) => ({
    ...relation,
    name: subPackages.find(({ alias }) => alias === relation.name)?.name ?? relation.name,
  }));
}

/** Those of the relations that a repository has to meet, as the recipe's own packages do not. */
export function outsideRelations(build: Build, relations: Relations | undefined): Relation[] {
  const own = [build.recipe, ...subPackagesOf(build.recipe, build.distro)].map(({ name }) => name);
  return resolvedRelations(build, relations).filter(({ name }) => !own.includes(name));
}
