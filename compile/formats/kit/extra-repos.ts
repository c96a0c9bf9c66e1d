import type { Mount } from '../../../llb/index.ts';
import { type Dictionary, locate, type Recipe, type Source } from '../../../spec/index.ts';
import type { Build } from '../../model/build.ts';
import type { Purpose } from '../../model/package-manager.ts';
import type { Ask } from '../../model/pins.ts';
import { mountsOf } from '../../sources/source.ts';

/** Where a package manager looks for repositories. */
interface RepositoryLayout {
  readonly keys: string;
  configPath(name: string): string;
}

type Repository = NonNullable<NonNullable<Recipe['dependencies']>['extra_repos']>[number];

function repositoriesFor({ recipe }: Build, purpose: Purpose | undefined): Repository[] {
  return (recipe.dependencies?.extra_repos ?? []).filter(
    ({ envs }) => purpose && (!envs?.length || envs.includes(purpose)),
  );
}

/** What a lock notes of them. Only settings that stand in the recipe can be seen to change, and a password may. */
export function repositoryAsks(build: Build, purpose: Purpose | undefined): Ask[] {
  return repositoriesFor(build, purpose).flatMap(({ config = {} }) =>
    Object.entries(config).map(([name, { inline }]) => ({
      name: `repository:${name}`,
      settings: (inline?.file?.contents ?? '')
        .replace(/^\s*(\w*(username|password)\s*=|#).*/gm, '')
        .replace(/\s+/g, ' ')
        .trim(),
      at: locate(config, name),
    })),
  );
}

/** The recipe's repositories as mounts, so that no key or address stays in a layer. */
export async function repositoryMounts(
  build: Build,
  layout: RepositoryLayout,
  purpose: Purpose,
): Promise<Record<string, Mount>> {
  const at = (sources: Dictionary<Source> = {}, path: (name: string) => string): { dest: string; spec: Source }[] =>
    Object.entries(sources).map(([name, spec]) => ({ dest: path(name), spec }));
  const own = await mountsOf(
    build,
    repositoriesFor(build, purpose).flatMap(({ config, keys, data = [] }) => [
      ...at(config, layout.configPath),
      ...at(keys, (name) => `${layout.keys}/${name}`),
      ...data,
    ]),
  );
  return { ...own, ...build.localRepository?.[purpose]?.mounts };
}
