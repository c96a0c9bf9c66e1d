import { locate, overlay } from '../positions.ts';
import { fail, suggest } from '../problem.ts';
import { checked, type Dictionary, describe, orWrittenAs, record, type Shape, type Value } from '../shapes/index.ts';
import { ownDependencies } from './dependencies.ts';
import { perPackage } from './packages.ts';
import { type Source, sourcePackageOf } from './source.ts';
import { path, requiredText } from './values.ts';

const rebuilt = record(
  { source: describe('The entry of `sources` that is a `.dsc` or a source rpm.', requiredText) },
  { required: ['source'] },
);
type Files = string | Value<typeof rebuilt>;

const ownFiles = path('known', false);
const files: Shape<Files> = {
  ...orWrittenAs<Files, Files>(ownFiles as Shape<Files>, 'map', rebuilt as Shape<Files>, (value) => value),
  write: (value) => (typeof value === 'string' ? ownFiles.write(value) : rebuilt.write(value)),
};

export const packaging = checked(
  record({
    deb: describe('The folder in the build context that becomes `debian/`, or a source package to rebuild.', files),
    rpm: describe('The spec file in the build context, or a source package to rebuild.', files),
  }),
  (value) => {
    if (!value.deb && !value.rpm) fail('"packaging" names no files: add "deb" or "rpm"', locate(value));
    if (typeof value.rpm === 'string' && !/\.spec(\.in)?$/.test(value.rpm))
      fail(`"${value.rpm}" is no spec file: name one that ends in .spec or .spec.in`, locate(value, 'rpm'));
  },
);
type Packaging = Value<typeof packaging>;

/** The name of the source package that the recipe rebuilds in this format. */
export function rebuiltSource(
  recipe: { readonly packaging?: Packaging | undefined },
  format: keyof Packaging,
): string | undefined {
  const value = recipe.packaging?.[format];
  return typeof value === 'object' ? value.source : undefined;
}

/** A recipe, or an entry of its `targets`, as far as this file looks into it. */
interface View extends Dictionary<unknown> {
  readonly build?: (Dictionary<unknown> & { readonly steps?: readonly unknown[] | undefined }) | undefined;
  readonly dependencies?: Dictionary<unknown> | undefined;
  readonly packaging?: Packaging | undefined;
  readonly sources?: Dictionary<Source> | undefined;
  readonly targets?: Dictionary<View> | undefined;
}

const FORMATS = ['deb', 'rpm'] as const;
/** The keys whose job the user's own files have. An entry of `targets` may have them too. */
const OF_PACKAGE = [...Object.keys(perPackage), 'artifacts', 'packages', 'split', 'upgrade', 'compression'];
const OF_DEPENDENCIES = Object.keys(ownDependencies);

function ofSteps({ build = {} }: View): string[] {
  return Object.keys(build).filter((key) => key !== 'caches' && key !== 'env');
}

function refuse<Owner extends object>(owner: Owner | undefined, ...keys: (keyof Owner & string)[]): void {
  const key = keys.find((name) => owner?.[name] !== undefined);
  if (key)
    fail(`"${key}" does nothing beside "packaging": say it in your own files, and remove it`, locate(owner, key));
}

function refusePackageKeys(view: View | undefined): void {
  refuse(view, ...OF_PACKAGE);
  refuse(view?.dependencies, ...OF_DEPENDENCIES);
}

/** Refuses the keys whose job the user's own files have, unless the recipe has steps for its other targets. */
export function checkPackaging(recipe: View): void {
  if (!recipe.packaging) return;
  for (const format of FORMATS) checkRebuilt(recipe, format);
  if (recipe.build?.steps?.length) return;
  if (ofSteps(recipe).length > 0) refuse(recipe, 'build');
  refuse(recipe, 'noarch');
  for (const source of Object.values(recipe.sources ?? {})) refuse(source, 'generate');
  for (const view of [recipe, ...Object.values(recipe.targets ?? {})]) refusePackageKeys(view);
}

/**
 * Of a recipe that has both `packaging` and steps, this keeps the one that a distro builds with. `entries` are the keys of
 * `targets` that apply to the distro, and so include `deb` or `rpm` if it has that format's own tools.
 */
export function withOneMethod<Recipe extends View>(recipe: Recipe, entries: readonly string[]): Recipe {
  const { packaging, build, dependencies, sources, targets } = recipe;
  if (!packaging || !build?.steps?.length) return recipe;
  if (!FORMATS.some((format) => packaging[format] && entries.includes(format))) return without(recipe, ['packaging']);
  for (const entry of entries) refusePackageKeys(targets?.[entry]);
  const plain = Object.entries(sources ?? {}).map(([name, source]) => [name, without(source, ['generate'])]);
  const parts: View = {
    build: without(build, ofSteps(recipe)),
    dependencies: dependencies && without(dependencies, OF_DEPENDENCIES),
    sources: sources && overlay(sources, Object.fromEntries(plain)),
  };
  return overlay(without(recipe, [...OF_PACKAGE, 'noarch']), parts as Partial<Recipe>);
}

function without<Owner extends object>(owner: Owner, keys: readonly string[]): Owner {
  const rest = overlay(owner, {});
  for (const key of keys) delete rest[key as keyof Owner];
  return rest;
}

function checkRebuilt(recipe: View, format: keyof Packaging): void {
  const { sources = {} } = recipe;
  const name = rebuiltSource(recipe, format);
  if (name === undefined) return;
  const at = locate(recipe.packaging, format);
  const source = sources[name] ?? fail(`there is no source "${name}": ${suggest(name, Object.keys(sources))}`, at);
  const ending = format === 'deb' ? '.dsc' : '.src.rpm';
  if (sourcePackageOf(source)?.format !== format)
    fail(`"${name}" is no source package for ${format}: name a file that ends in ${ending}, with "extract: true"`, at);
  for (const key of ['includes', 'excludes', ...(source.http ? (['path'] as const) : [])] as const)
    if (source[key]?.length) fail(`a source package is rebuilt whole: remove "${key}"`, locate(source, key));
}
