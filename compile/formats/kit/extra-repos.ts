import type { Mount } from '../../../llb/index.ts';
import type { Dictionary, Source } from '../../../spec/index.ts';
import type { Build } from '../../model/build.ts';
import type { Purpose } from '../../model/package-manager.ts';
import { mountsOf } from '../../sources/source.ts';

/** Where a package manager looks for repositories. */
interface RepositoryLayout {
  readonly keys: string;
  configPath(name: string): string;
}

/** The recipe's repositories as mounts, so that no key or address stays in a layer. */
export async function repositoryMounts(
  build: Build,
  layout: RepositoryLayout,
  purpose: Purpose,
): Promise<Record<string, Mount>> {
  const repositories = (build.recipe.dependencies?.extra_repos ?? []).filter(
    ({ envs }) => !envs?.length || envs.includes(purpose),
  );
  const at = (sources: Dictionary<Source> = {}, path: (name: string) => string): { dest: string; spec: Source }[] =>
    Object.entries(sources).map(([name, spec]) => ({ dest: path(name), spec }));
  const own = await mountsOf(
    build,
    repositories.flatMap(({ config, keys, data = [] }) => [
      ...at(config, layout.configPath),
      ...at(keys, (name) => `${layout.keys}/${name}`),
      ...data,
    ]),
  );
  return { ...own, ...build.localRepository?.[purpose] };
}
