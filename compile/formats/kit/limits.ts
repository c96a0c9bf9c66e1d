/** What several formats cannot hold. */
import { type Compression, fail, type Location, locate, readRecipe } from '../../../spec/index.ts';
import { argumentsFor } from '../../model/arguments.ts';
import type { Build } from '../../model/build.ts';
import type { Relation } from '../../model/relations.ts';
import type { Check } from '../../packages/audit/check.ts';
import type { Package } from '../../packages/package.ts';

/** An error: the package does not do what the recipe says. */
export function leaveOut({ host }: Build, message: string, at: Location | undefined): void {
  host.warn({ name: 'left-out', message: `${message}: move it under "targets", to those that can hold it`, at });
}

/** A warning, for a key that the package works without. */
export function doWithout({ host }: Build, message: string, at: Location | undefined): void {
  host.warn({ name: 'left-out', message, at, onlyWarns: true });
}

/** For a format that has a summary and no further description. Under a name of its own, as such a loss breaks nothing. */
export function leaveOutTexts(
  { host, recipe }: Build,
  format: string,
  lacks: readonly ('section' | 'changelog')[],
): void {
  const warn = (message: string, at: Location | undefined): void => host.warn({ name: 'left-out-text', message, at });
  for (const entry of [recipe, ...Object.values(recipe.packages ?? {})]) {
    if (entry.description?.trim().includes('\n'))
      warn(`${format} holds only the first line of a description`, locate(entry, 'description'));
    if (entry.section && lacks.includes('section')) warn(`${format} has no section`, locate(entry, 'section'));
  }
  if (recipe.changelog?.length && lacks.includes('changelog'))
    warn(`${format} has no changelog: to ship one, list a file under "artifacts.docs"`, locate(recipe, 'changelog'));
}

/** For a package manager that replaces files, and looks no further. */
export function leaveOutUpgrade(build: Build, { upgrade }: Package, manager: string): void {
  const losses = {
    removed: `${manager} deletes such a file by itself, and leaves it in force if it was edited: move this under "targets", to those that can hold it, and have the program stop reading the file`,
    relinked: `${manager} cannot safely swap a folder and a link: give the path another name, or tell users to remove the old release first`,
  };
  for (const key of ['removed', 'relinked'] as const) {
    const at = locate(build.recipe.upgrade, key);
    if (upgrade[key].length > 0) build.host.warn({ name: 'left-out', message: losses[key], at });
  }
}

/** The packages that it takes the place of, as against those that it only takes files from. */
export function formerNames({ relations: { replaces, conflicts, breaks } }: Package): Relation[] {
  return replaces.filter(({ name }) => [...conflicts, ...breaks].some((one) => one.name === name));
}

/** For a package manager whose scripts cannot tell a replacement from a removal. A package's earlier name had its `purge` too. */
export function refusePurgeOnRename({ host }: Build, pkg: Package, manager: string): void {
  for (const { name, at } of pkg.scripts.purge?.trim() ? formerNames(pkg) : []) {
    const message = `${manager} runs the "purge" of ${name} as it replaces that, which may delete the data: first publish a release of ${name} without one`;
    host.warn({ name: 'unsafe-upgrade', message, at });
  }
}

/** For a format that has one method. Returns the level. */
export function onlyCompression(build: Build, { compression }: Package, only: Compression, format: string): number {
  if (!compression || compression.method === only.method) return (compression ?? only).level;
  if (compression.method === 'none') return 0;
  const message = `${format} is always compressed with ${only.method}, so "compression" is left out`;
  doWithout(build, message, locate(build.recipe, 'compression'));
  return only.level;
}

/** For a format whose relations each have one name, and whose conflicts each count by themselves. */
export function checkPlainRelations({ relations }: Package, name: RegExp, manager: string): void {
  const { build: _, ...held } = relations;
  for (const relation of Object.values(held).flat()) checkName(relation, name, manager);
  const { provides, conflicts, breaks, replaces } = held;
  const inexact = provides.find(({ constraints }) => constraints.some(({ operator }) => operator !== '='));
  if (inexact) fail(`${manager} provides one exact version: write "= 1.2", or no version`, inexact.at);
  const ranged = [...provides, ...conflicts, ...breaks, ...replaces].find(({ constraints }) => constraints[1]);
  if (ranged) fail(`here ${manager} reads each constraint by itself, so it cannot hold a range: keep one`, ranged.at);
}

export function checkName({ name, at }: Relation, allowed: RegExp, manager: string): void {
  if (allowed.test(name)) return;
  const remedy = /\|| or /.test(name)
    ? 'it has no alternatives, so choose one'
    : 'give one name, and its "version" apart';
  fail(`"${name}" cannot name a package for ${manager}: ${remedy}`, at);
}

/** For a format in which a range is needed to mean every revision of a version, and a conflict cannot hold one. */
export function refuseBareEquals({ relations: { conflicts, breaks, replaces } }: Package, manager: string): void {
  for (const { constraints, at } of [...conflicts, ...breaks, ...replaces]) {
    const { version } = constraints.find(({ operator, revision }) => operator === '=' && !revision) ?? {};
    if (version)
      fail(`here ${manager} cannot say "every revision of ${version}": write "<= ${version}", or add the revision`, at);
  }
}

/**
 * For a package manager that removes what a package replaces, where dpkg and apk only let it take files. `isSure` is false
 * for the distros on which a Dalec spec means just that.
 */
export function checkTakeover(build: Build, pkg: Package, manager: string, isSure: boolean): void {
  const renamed = formerNames(pkg);
  const staying = pkg.relations.replaces.filter((one) => !renamed.includes(one));
  if (staying.length === 0) return;
  // Under "targets", it is in that distro's own terms.
  const args = argumentsFor(build.key, build.platform, build.options);
  const shared = Object.keys(
    readRecipe(build.document, { args, shared: true, trustEmptyArguments: true }).replaces ?? {},
  );
  for (const { name, at } of staying.filter((one) => shared.includes(one.name))) {
    const message = `${manager} cannot take a file from a package that stays, and removes ${name}: list it under "conflicts" too, or move this under "targets"`;
    build.host.warn({ name: 'left-out', message, at, onlyWarns: !isSure });
  }
}

export const PLAIN_NAME = /^[A-Za-z0-9][\w.+-]*$/;

/** For a format whose revision is a whole number. `format` has its article: `an apk`. */
export function checkRelease({ recipe }: Build, { name, revision, at }: Package, format: string): void {
  if (!PLAIN_NAME.test(name)) fail(`"${name}" cannot name ${format}: use letters, digits, "+", "-", "_" and "."`, at);
  if (!/^(0|[1-9]\d{0,17})$/.test(revision))
    fail(
      `"${revision}" is no revision of ${format}: write a whole number of up to 18 digits`,
      locate(recipe, 'revision'),
    );
}

/** For a format that keeps its own files in the archive, at the top and with a dot. */
export const hiddenAtTheTop: Check = {
  name: undefined,
  message: 'this format takes such a name at the top for one of its own files: move it',
  finds: ({ path }) => path.startsWith('/.'),
};

export const controlCharacters: Check = {
  name: undefined,
  message: 'this format cannot hold a control character in a name: rename it',
  finds: ({ path }) => /\p{Cc}/u.test(path),
};
