/** What the target `release` amounts to, as far as the command has to know. */
import { isRelease, kindOfTarget, releaseParts, releasePlatforms } from '../compile/index.ts';
import { formatPlatform, parsePlatform } from '../llb/index.ts';
import { fail, locate, type Recipe, RecipeError, readRecipe } from '../spec/index.ts';
import type { BuildArguments } from './build-arguments.ts';
import { openFile } from './recipe-file.ts';

export interface ReleaseImage {
  readonly target: string;
  /** As `--platform` takes them. */
  readonly platforms: string;
  readonly name: string;
  /** Follows the version in its tag, where the release has several images. */
  readonly suffix: string;
}

async function read({
  file = '',
  args,
  platforms,
}: BuildArguments): Promise<{ recipe: Recipe; parts: ReturnType<typeof releaseParts> } | undefined> {
  const options = { args, buildPlatform: parsePlatform(process.arch), platforms: platforms.map(parsePlatform) };
  const document = await openFile(file);
  if (!isRelease(document, 'release', options)) return undefined;
  const recipe = readRecipe(document, { args, trustEmptyArguments: true });
  return { recipe, parts: releaseParts(recipe, releasePlatforms(recipe, options)) };
}

/** A build for each of its targets. Any other target, and a recipe that cannot be read here, is one build. */
export async function buildsOf(request: BuildArguments): Promise<BuildArguments[]> {
  // Standard input can be read only once, and that is for buildx.
  if (request.target !== 'release' || !request.file || request.file === '-') return [request];
  try {
    const { parts = [] } = (await read(request)) ?? {};
    const all = parts.map(({ listed, platform }) => ({
      ...request,
      target: listed,
      platforms: [formatPlatform(platform)],
    }));
    return all.length > 0 ? all : [request];
  } catch (error) {
    if (error instanceof RecipeError) return [request];
    throw error;
  }
}

export async function imagesOf(request: BuildArguments): Promise<ReleaseImage[]> {
  const { recipe, parts } = (await read(request)) ?? fail('a variant is called "release": rename it');
  const { release } = recipe;
  const isImage = (target: string): boolean => Boolean(recipe.variants?.[target]) || kindOfTarget(target) === 'image';
  const targets = [...new Set(parts.map(({ listed }) => listed))].filter(isImage);
  if (targets.length === 0)
    fail(
      '--push pushes images, and this release has none: list one, such as bookworm/container',
      locate(release, 'targets'),
    );
  const name =
    release?.image ??
    fail('--push needs to know where to: add "image", such as registry.example.org/foo', locate(recipe, 'release'));
  return targets.map((target) => ({
    ...{ target, name, suffix: targets.length > 1 ? `-${target.replace(/\/container$/, '')}` : '' },
    platforms: parts.flatMap(({ listed, platform }) => (listed === target ? formatPlatform(platform) : [])).join(),
  }));
}
