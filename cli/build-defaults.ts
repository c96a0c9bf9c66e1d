/** Fills in what a command line of `build` leaves out: the context, the recipe, the target and the output. */
import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { isLockTarget, kindOfTarget } from '../compile/index.ts';
import { type Recipe, RecipeError, readRecipe } from '../spec/index.ts';
import {
  type BuildArguments,
  hasContext,
  isOn,
  readBuildArguments,
  valuesOf,
  withoutOptions,
} from './build-arguments.ts';
import { isFolder } from './contexts/kept-copies.ts';
import { OUTPUT_FOLDER, openFile, RECIPE_FILE, RELEASE_FOLDER } from './recipe-file.ts';
import { defaultTarget } from './targets.ts';

export async function withDefaults(command: Command, given: readonly string[]): Promise<string[]> {
  const args = hasContext(given) ? [...given] : [...given, '.'];
  const context = readBuildArguments(args).places.get('context') ?? '';
  if (valuesOf(args, 'file').length === 0) {
    const path = join(context, RECIPE_FILE);
    if (isFolder(context) && isFile(path)) args.unshift(`--file=${path}`);
    else if (!hasContext(given))
      command.error(`error: this folder has no ${RECIPE_FILE}: run "tinsmith init", or name a recipe with -f`);
  }
  const request = readBuildArguments(args);
  if (!request.builds) return args;
  const isNamed = valuesOf(args, 'tag').length > 0 || isOn(args, 'push');
  const needsOutput = !isNamed && valuesOf(args, 'output').length === 0;
  if (request.target !== undefined && !needsOutput) return args;

  // The recipe only gives the default target, or has a variant of that name. No variant's name has a slash.
  const isDecided = request.target?.includes('/') || (request.target && !folderFor(request.target));
  const recipe = isDecided ? undefined : await recipeOf(request, context);
  const target = request.target ?? (recipe && defaultTarget(recipe, isNamed || isOn(args, 'load')));
  if (target === undefined) return args;
  if (request.target === undefined) args.unshift(`--target=${target}`);
  const folder = needsOutput && !recipe?.variants?.[target] && folderFor(target, request.file);
  // Loaded without a tag, the files would be an image that has no name.
  return folder
    ? [`--output=type=local,"dest=${folder.replaceAll('"', '""')}"`, ...withoutOptions(args, ['load'])]
    : args;
}

/** Undefined for a recipe that only buildx can read. A mistake in it is thrown only where it hides the default target. */
async function recipeOf({ file, args, target }: BuildArguments, context: string): Promise<Recipe | undefined> {
  if (!file || !isFile(file) || !isFolder(context)) return undefined;
  try {
    return readRecipe(await openFile(file, context), { args, trustEmptyArguments: true });
  } catch (error) {
    if (error instanceof RecipeError && target !== undefined) return undefined;
    throw error;
  }
}

/** Undefined for an image, and for the target of another frontend. */
function folderFor(target: string, recipe = RECIPE_FILE): string | undefined {
  if (target === 'release') return RELEASE_FOLDER;
  if (isLockTarget(target)) return dirname(recipe);
  return kindOfTarget(target) === 'files' ? OUTPUT_FOLDER : undefined;
}

function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
}
