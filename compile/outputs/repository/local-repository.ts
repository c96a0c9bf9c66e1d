import type { Mount, State } from '../../../llb/index.ts';
import { folderOf, readOnly, writable } from '../../exec/mounts.ts';
import { program, runProgram } from '../../exec/program.ts';
import { LOCAL_LABEL, type RepositoryFormat } from '../../formats/index.ts';
import { type Build, buildTime } from '../../model/build.ts';
import { LOCAL_REPOSITORY } from '../../model/paths.ts';
import type { Format } from '../../packages/format.ts';

/** What indexes packages: the repository's build, and a worker with the tool. */
export interface Indexer {
  readonly build: Build;
  readonly format: Format;
  readonly repository: RepositoryFormat;
  readonly tools: State;
}

/** The packages with their index. */
export function indexed({ build, repository, tools }: Indexer, packages: State, name: string, label = ''): State {
  return runProgram(build, tools, program('index.sh', repository.script), [], {
    name,
    dir: '/repository',
    env: { SOURCE_DATE_EPOCH: String(buildTime(build.options)), LABEL: label },
    mounts: { '/repository': writable(packages) },
  }).mount('/repository');
}

/** The mounts that offer these packages to the package manager of another recipe. */
export function localRepositoryMounts(indexer: Indexer, packages: State, name: string): Record<string, Mount> {
  if (!packages.output) return {};
  const config = Object.entries(indexer.repository.config).map(([path, text]): [string, Mount] => [
    path,
    readOnly(folderOf({ config: text }), '/config'),
  ]);
  return { ...Object.fromEntries(config), [LOCAL_REPOSITORY]: readOnly(indexed(indexer, packages, name, LOCAL_LABEL)) };
}
