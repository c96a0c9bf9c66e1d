/** The packages that a recipe has beside its main one, and their names. */
import { fail, type Location, locate, type Recipe, type Relations, type SubPackage } from '../../spec/index.ts';
import type { Build } from '../model/build.ts';
import type { Distro } from '../model/distro.ts';
import type { Packages } from '../model/package-manager.ts';
import { type Relation, relationsOf } from '../model/relations.ts';

export type Convention = NonNullable<Recipe['split']>[number];

export interface SubPackageEntry {
  readonly name: string;
  /** `<name>-<key>`, by which a recipe can mean it on every distro. */
  readonly alias: string;
  /** It stands for a package for each soname, whose names only the build knows. Until then its own is the alias. */
  readonly isDerived: boolean;
  /** Set if `split` asks for it. An entry of `packages` with the same key adds to that. */
  readonly convention: Convention | undefined;
  readonly entry: SubPackage;
  readonly at: Location | undefined;
}

/** In order of key. */
export function subPackagesOf(
  { name, packages = {}, split = [] }: Recipe,
  { devSuffix, librarySuffix }: Pick<Distro, 'devSuffix' | 'librarySuffix'>,
): SubPackageEntry[] {
  const subPackages = [...new Set([...split, ...Object.keys(packages)])].sort().map((key): SubPackageEntry => {
    const convention = split.find((given) => given === key);
    const entry = packages[key] ?? {};
    const at = convention ? locate(split, split.indexOf(convention)) : locate(packages, key);
    if (!convention && !entry.description?.trim()) fail(`the package "${key}" lacks "description": add it`, at);
    const isDerived = convention === 'lib' && !entry.name && !librarySuffix;
    if (isDerived && entry.files)
      fail('"lib" makes a package for each soname: to give it files, make it one with "name"', locate(entry, 'files'));
    const suffix = (convention && { dev: devSuffix, lib: librarySuffix, doc: key }[convention]) ?? key;
    return { name: entry.name || `${name}-${suffix}`, alias: `${name}-${key}`, isDerived, convention, entry, at };
  });
  const names = [name, ...subPackages.map((one) => one.name)];
  const twins = subPackages.filter((one) => names.indexOf(one.name) < names.lastIndexOf(one.name));
  const named = twins.find(({ entry }) => entry.name);
  if (named) fail(`another of the recipe's packages is called ${named.name}: rename one`, locate(named.entry, 'name'));
  if (twins[1]) fail(`"split" makes ${twins[1].name} already: to add to it, use its key in "split"`, twins[1].at);
  return subPackages;
}

/** The relations, with each sub-package under the name that it has on this distro. */
export function resolvedRelations(
  build: Build,
  relations: Relations | undefined,
  subPackages: readonly SubPackageEntry[] = subPackagesOf(build.recipe, build.distro),
): Relation[] {
  return relationsOf(build, relations).flatMap((relation) => {
    const meant = subPackages.filter(({ alias }) => alias === relation.name);
    return meant.length > 0 ? meant.map(({ name }) => ({ ...relation, name })) : relation;
  });
}

/** Those of the relations that a repository has to meet, as the recipe's own packages do not. */
export function outsideRelations(build: Build, relations: Relations | undefined, packages?: Packages): Relation[] {
  const own = [build.recipe, ...subPackagesOf(build.recipe, build.distro)].map(({ name }) => name);
  return resolvedRelations(build, relations).filter(
    ({ name }) => !own.includes(name) && !packages?.names?.includes(name),
  );
}
