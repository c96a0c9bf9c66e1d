import { type Artifacts, fail, type Location, locate, type Recipe } from '../../spec/index.ts';
import { type Build, buildTime } from '../model/build.ts';
import { type Relation, relationsOf } from '../model/relations.ts';
import { packageVersion } from '../model/version.ts';
import { buildDependencies } from '../presets/dependencies.ts';
import { type Claim, claimsOf, mayTake, takes } from './claims.ts';
import type { Layout } from './contents.ts';
import { type Content, contentsOf, type Unit, unitsOf } from './contents.ts';
import { type Convention, resolvedRelations, type SubPackageEntry, subPackagesOf } from './sub-packages.ts';

/** A package as every format sees it. */
export interface Package {
  readonly name: string;
  readonly epoch: number;
  readonly version: string;
  readonly revision: string;
  readonly noarch: boolean;
  /** All of it, from the summary on. */
  readonly description: string;
  readonly summary: string;
  /** What follows the summary; may be empty. */
  readonly details: string;
  readonly license: string;
  readonly website: string;
  readonly vendor: string;
  /** Always `Name <address>`. */
  readonly maintainer: string;
  /** The newest first. */
  readonly changelog: readonly Change[];
  /** Seconds since 1970: what every time stamp in the package says. */
  readonly time: number;
  readonly relations: Readonly<
    Record<'build' | 'runtime' | 'recommends' | 'provides' | 'conflicts' | 'replaces', readonly Relation[]>
  >;
  readonly contents: readonly Content[];
  readonly users: NonNullable<Artifacts['users']>;
  readonly groups: NonNullable<Artifacts['groups']>;
  readonly units: readonly Unit[];
  readonly scripts: NonNullable<Recipe['scripts']>;
  readonly strip: boolean;
  readonly autoRequires: boolean;
  /** The recipe's other packages that it requires in the very version of this build. */
  readonly pins: readonly Pick<Package, 'name' | 'noarch'>[];
  /** Of the main package. Each has all of its `contents`, with owners only where it may take a file. */
  readonly subPackages: readonly Package[];
  /** Of a sub-package: the files that it takes, and the entry of `split` that made it. */
  readonly claims: readonly Claim[];
  readonly convention?: Convention | undefined;
}

export interface Change {
  /** `YYYY-MM-DD` */
  readonly date: string;
  readonly author: string;
  readonly changes: readonly string[];
}

export function identityOf(recipe: Recipe): { name: string; version: string; description: string } {
  // The user's own packaging files have the description.
  const { name, version, description = recipe.packaging && name } = recipe;
  if (name !== undefined && version !== undefined && description !== undefined) return { name, version, description };
  const missing = (['name', 'version', 'description'] as const).filter(
    (key) => ({ name, version, description })[key] === undefined,
  );
  return fail(
    `a package needs "${missing.join('", "')}": add ${missing.length > 1 ? 'them' : 'it'} to the recipe`,
    locate(recipe),
  );
}

export function packageOf(build: Build, layoutFor: (name: string) => Layout): Package {
  const { recipe } = build;
  const { artifacts = {} } = recipe;
  const { name, version, description } = identityOf(recipe);
  for (const { changes = [] } of recipe.changelog ?? []) refuseControls(changes.join(''), locate(changes));
  const maintainer = mailbox(recipe.packager || recipe.vendor || 'Unknown');
  const changelog = (recipe.changelog ?? [])
    .map(({ date, author, changes = [] }) => ({ date, author: author ? mailbox(author) : maintainer, changes }))
    .sort((a, b) => Date.parse(b.date) - Date.parse(a.date));
  const subPackages = subPackagesOf(recipe, build.distro);
  const whole: Package = {
    name,
    epoch: recipe.epoch ?? 0,
    version: packageVersion(version),
    revision: recipe.revision || '1',
    noarch: recipe.noarch ?? false,
    ...textsOf(description, locate(recipe, 'description')),
    license: recipe.license?.trim() ?? '',
    website: recipe.website?.trim() ?? '',
    vendor: recipe.vendor?.trim() ?? '',
    maintainer,
    changelog,
    time: buildTime(build.options, changelog[0] && Date.parse(changelog[0].date) / 1000),
    ...linksOf(build, recipe, subPackages),
    contents: contentsOf(recipe, { ...layoutFor(name), units: build.distro.unitDir }),
    users: artifacts.users ?? [],
    groups: artifacts.groups ?? [],
    units: unitsOf(artifacts),
    scripts: recipe.scripts ?? {},
    strip: !artifacts.disable_strip,
    autoRequires: !artifacts.disable_auto_requires,
    subPackages: [],
    claims: [],
  };
  const parts = subPackages.map((one) => subPackageOf(build, whole, one, subPackages));
  const units = whole.units.filter((unit) => !parts.some((part) => part.units.includes(unit)));
  return { ...whole, units, subPackages: parts };
}

const PURPOSES: Readonly<Record<Convention, readonly [label: string, details: string]>> = {
  dev: ['development files', 'This package has the headers and other files to build programs with'],
  doc: ['documentation', 'This package has the documentation of'],
};

function subPackageOf(
  build: Build,
  whole: Package,
  listed: SubPackageEntry,
  subPackages: readonly SubPackageEntry[],
): Package {
  const { name, convention, entry } = listed;
  if (whole.noarch && entry.noarch === false)
    fail('the main package is "noarch", and so are all of its sub-packages: remove one', locate(entry, 'noarch'));
  const [label, details] = convention ? PURPOSES[convention] : [];
  const description = entry.description ?? `${whole.summary} (${label})\n${details}\n${whole.name}.`;
  const claims = claimsOf(listed);
  const contents = whole.contents.map((content) =>
    mayTake(claims, content) ? content : { ...content, user: undefined, group: undefined, capabilities: undefined },
  );
  // It may be installed without the main package, and then has to make the owners of its files itself.
  const hasOwners = contents.some(({ user, group }) => user || group);
  const units = whole.units.filter((unit) => takes(claims, `${build.distro.unitDir}/${unit.name}`));
  const { relations, pins } = linksOf(build, entry, subPackages);
  const pinsMain = convention === 'dev' && !pins.some((pin) => pin.name === whole.name);
  return {
    ...whole,
    name,
    noarch: isNoarch(build.recipe, listed),
    ...textsOf(description, locate(entry, 'description')),
    relations,
    pins: pinsMain ? [{ name: whole.name, noarch: whole.noarch }, ...pins] : pins,
    contents,
    ...(!hasOwners && units.length === 0 && { users: [], groups: [] }),
    units,
    scripts: entry.scripts ?? {},
    claims,
    convention,
  };
}

function isNoarch({ noarch }: Recipe, { entry, convention }: SubPackageEntry): boolean {
  return noarch || (entry.noarch ?? convention === 'doc');
}

function linksOf(
  build: Build,
  { dependencies, provides, conflicts, replaces }: Pick<Recipe, 'dependencies' | 'provides' | 'conflicts' | 'replaces'>,
  subPackages: readonly SubPackageEntry[],
): Pick<Package, 'relations' | 'pins'> {
  const { recipe } = build;
  const own = [
    { name: recipe.name ?? '', noarch: recipe.noarch ?? false },
    ...subPackages.map((one) => ({ name: one.name, noarch: isNoarch(recipe, one) })),
  ];
  const runtime = resolvedRelations(build, dependencies?.runtime);
  const pins = own.filter((pin) => runtime.some(({ name, constraints }) => name === pin.name && !constraints[0]));
  return {
    relations: {
      build: relationsOf(build, buildDependencies(build)),
      runtime: runtime.filter(({ name }) => !pins.some((pin) => pin.name === name)),
      recommends: resolvedRelations(build, dependencies?.recommends),
      provides: relationsOf(build, provides),
      conflicts: resolvedRelations(build, conflicts),
      replaces: resolvedRelations(build, replaces),
    },
    pins,
  };
}

function textsOf(description: string, at: Location | undefined): Pick<Package, 'description' | 'summary' | 'details'> {
  const [summary = '', ...details] = description.trim().split('\n');
  if (!summary) fail('"description" is blank: say in its first line what the package is', at);
  refuseControls(description, at);
  return {
    description: description.trim(),
    summary: summary.trim(),
    details: details.join('\n').replace(/^\s*\n/, ''),
  };
}

function refuseControls(text: string, at: Location | undefined): void {
  if (/[^\P{Cc}\t\n]/u.test(text)) fail('a package cannot hold control characters in its texts: remove them', at);
}

/** dpkg insists on an address. One in the reserved domain `invalid` says plainly that there is none. */
function mailbox(person: string): string {
  const text = person.trim();
  if (/<[^<>]+>$/.test(text)) return text;
  return /^\S+@\S+$/.test(text) ? `${text.split('@')[0]} <${text}>` : `${text} <nobody@address.invalid>`;
}
