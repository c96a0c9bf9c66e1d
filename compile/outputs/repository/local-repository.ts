import type { Mount, State } from '../../../llb/index.ts';
import { folderOf, readOnly } from '../../exec/mounts.ts';
import type { RepositoryFormat } from '../../formats/index.ts';
import type { Build, LocalRepository } from '../../model/build.ts';
import { LOCAL_REPOSITORY } from '../../model/paths.ts';
import type { Format } from '../../packages/format.ts';

/** What indexes packages: the repository's build, and a worker with the tool. */
export interface Indexer {
  readonly build: Build;
  readonly format: Format;
  readonly repository: RepositoryFormat;
  readonly tools: State;
}

/** Offers these packages to the package manager of another recipe. */
export function localRepositoryOf(indexer: Indexer, packages: State, name: string): Omit<LocalRepository, 'names'> {
  const { build, repository, tools } = indexer;
  const { local } = repository;
  if (!packages.output || !local) return { packages, mounts: {} };
  const config = Object.entries(local.config).map(([path, text]): [string, Mount] => [
    path,
    readOnly(folderOf({ config: text }), '/config'),
  ]);
  const offered = local.index(build, { tools, packages, name });
  return { packages, mounts: { ...Object.fromEntries(config), [LOCAL_REPOSITORY]: readOnly(offered) } };
}
