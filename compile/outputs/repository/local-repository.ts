import type { Mount, State } from '../../../llb/index.ts';
import { folderOf, runProgram } from '../../exec/program.ts';
import { deb } from '../../formats/deb/format.ts';
import aptScript from '../../formats/deb/repository.sh';
import { rpm } from '../../formats/rpm/format.ts';
import dnfScript from '../../formats/rpm/repository.sh';
import { type Build, buildTime } from '../../model/build.ts';
import type { Format } from '../../model/package-manager.ts';

/** The kind of repository that a package manager reads. */
export interface RepositoryFormat {
  readonly packages: Format;
  /** Writes the index of the folder in which it runs. */
  readonly script: string;
  /** The file whose signature vouches for the rest. */
  readonly manifest: string;
  /** The files, by path, that make the package manager prefer `SIBLINGS` to the distro. It is this build's own work. */
  readonly config: Readonly<Record<string, string>>;
}

const SIBLINGS = '/run/tinsmith/local-repository';
const LABEL = 'tinsmith-local';

export const aptRepository: RepositoryFormat = {
  packages: deb,
  script: aptScript,
  manifest: 'Release',
  config: {
    [`/etc/apt/sources.list.d/${LABEL}.list`]: `deb [trusted=yes] file:${SIBLINGS} ./\n`,
    [`/etc/apt/preferences.d/${LABEL}`]: `Package: *\nPin: release l=${LABEL}\nPin-Priority: 1001\n`,
  },
};

export const dnfRepository: RepositoryFormat = {
  packages: rpm,
  script: dnfScript,
  manifest: 'repodata/repomd.xml',
  config: {
    [`/etc/yum.repos.d/${LABEL}.repo`]: `[${LABEL}]\nname=${LABEL}\nbaseurl=file://${SIBLINGS}\nenabled=1\ngpgcheck=0\nrepo_gpgcheck=0\npriority=1\nmodule_hotfixes=1\n`,
  },
};

/** What indexes packages: the repository's build, and a worker with the tool. */
export interface Indexer {
  readonly build: Build;
  readonly format: RepositoryFormat;
  readonly tools: State;
}

/** The packages with their index. */
export function indexed({ build, format, tools }: Indexer, packages: State, name: string, label = ''): State {
  return runProgram(build, tools, { main: 'index.sh', files: { 'index.sh': format.script } }, [], {
    name,
    dir: '/repository',
    env: { SOURCE_DATE_EPOCH: String(buildTime(build.options)), LABEL: label },
    mounts: { '/repository': { type: 'bind', from: packages, access: 'write' } },
  }).mount('/repository');
}

/** The mounts that offer these packages to the package manager of another recipe. */
export function localRepositoryMounts(indexer: Indexer, packages: State, name: string): Record<string, Mount> {
  if (!packages.output) return {};
  const config = Object.entries(indexer.format.config).map(([path, text]): [string, Mount] => [
    path,
    { type: 'bind', from: folderOf({ config: text }), path: '/config' },
  ]);
  return { ...Object.fromEntries(config), [SIBLINGS]: { type: 'bind', from: indexed(indexer, packages, name, LABEL) } };
}
