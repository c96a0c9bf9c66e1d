import { type Exec, type State, scratch } from '../../../llb/index.ts';
import { locate } from '../../../spec/index.ts';
import { type ProcessOptions, runProgram } from '../../exec/program.ts';
import { type Build, buildTime } from '../../model/build.ts';
import type { PackageManager, Tool } from '../../model/package-manager.ts';
import { IMAGE_DIR, NEEDS_DIR, PACKAGES_DIR } from '../../model/paths.ts';
import type { Relation } from '../../model/relations.ts';
import { outsideRelations } from '../../packages/sub-packages.ts';
import { cacheMount } from '../../steps/caches.ts';
import { workerOf } from '../../workers/worker.ts';
import { type Purpose, repositoryMounts } from '../kit/extra-repos.ts';
import { rpmDistro } from './distros.ts';
import dnfScript from './dnf.sh';
import compilerFlags from './flags.sh';
import manifestScript from './manifest.sh';
import { formatRelations } from './relations.ts';

const TOOLS: Partial<Record<Tool, readonly string[]>> = {
  packing: ['rpm-build', 'binutils', 'findutils', 'gawk'],
  compiler: ['gcc', 'gcc-c++', 'make'],
  git: ['git', 'ca-certificates', 'openssh-clients'],
  unzip: ['unzip', 'zstd'],
  indexing: ['createrepo_c'],
  gpg: ['gnupg2', 'rpm-sign'],
};

const CONFIGS = '/etc/yum.repos.d';
const REPOSITORIES = {
  keys: '/etc/pki/rpm-gpg',
  configPath: (name: string): string => `${CONFIGS}/${name.replace(/(\.repo)?$/, '.repo')}`,
};

/** dnf, dnf5 or tdnf, whichever the worker has. An image is installed from outside, and needs none of them. */
export const dnf: PackageManager = {
  compilerFlags,
  startsEmpty: true,
  toolPackages: ({ distro }, tool) => rpmDistro(distro).tools?.[tool] ?? TOOLS[tool] ?? [],

  async install(build, root, name, relations, purpose, needs) {
    const args = purpose ? ['/', ...satisfying(needs)] : ['/', 'tools', ...formatRelations(relations)];
    return (await runDnf(build, root, args, { name, relations, purpose, needs })).root;
  },

  /** The dependencies go in first, in vertices that stay cached while the package changes. */
  async assemble(build, { packages, base, extra }) {
    const { state: worker } = await workerOf(build);
    const into = async (image: State, args: string[], options: Transaction): Promise<State> => {
      const mounts = { ...options.mounts, [IMAGE_DIR]: { type: 'bind', from: image, access: 'write' } as const };
      return (await runDnf(build, worker, [IMAGE_DIR, ...args], { ...options, mounts })).mount(IMAGE_DIR);
    };
    const needs = packages?.needs;
    let image = await into(base?.state ?? scratch, satisfying(needs), {
      name: `[${build.key}] install runtime dependencies`,
      relations: [
        ...(base ? [] : rpmDistro(build.distro).basePackages.map((name) => ({ name, constraints: [] }))),
        ...outsideRelations(build, build.recipe.dependencies?.runtime),
        ...(packages?.hookNeeds ?? []),
      ],
      purpose: 'install',
      needs,
    });
    if (extra.length > 0) {
      const name = `[${build.key}] install test dependencies`;
      image = await into(image, ['satisfy'], { name, relations: extra, purpose: 'test' });
    }
    if (!packages) return image;
    return into(image, ['install', PACKAGES_DIR], {
      name: `[${build.key}] install the package`,
      purpose: 'install',
      mounts: { [PACKAGES_DIR]: { type: 'bind', from: packages.files } },
      at: [locate(build.recipe, 'scripts')],
    });
  },
};

function satisfying(needs: State | undefined): string[] {
  return ['satisfy', ...(needs ? [`${NEEDS_DIR}/requires`] : [])];
}

interface Transaction extends Pick<ProcessOptions, 'name' | 'mounts' | 'at'> {
  readonly relations?: readonly Relation[];
  readonly purpose: Purpose | undefined;
  readonly needs?: State | undefined;
}

async function runDnf(build: Build, worker: State, args: string[], transaction: Transaction): Promise<Exec> {
  const { relations = [], purpose, needs, ...options } = transaction;
  const repositories = purpose ? await repositoryMounts(build, REPOSITORIES, purpose) : {};
  const asLines = (items: string[]): string => items.map((item) => `${item}\n`).join('');
  const mountedIn = (folder: string): string =>
    asLines(
      Object.keys(repositories)
        .filter((path) => path.startsWith(`${folder}/`))
        .sort(),
    );
  const files = {
    'dnf.sh': dnfScript,
    'manifest.sh': manifestScript,
    requires: asLines(formatRelations(relations)),
    keys: mountedIn(REPOSITORIES.keys),
    configs: mountedIn(CONFIGS),
  };
  return runProgram(build, worker, { main: 'dnf.sh', files }, args, {
    at: relations.map(({ at }) => at),
    ...options,
    env: { RELEASEVER: rpmDistro(build.distro).releasever ?? '', SOURCE_DATE_EPOCH: String(buildTime(build.options)) },
    mounts: {
      ...options.mounts,
      ...(needs && { [NEEDS_DIR]: { type: 'bind', from: needs } }),
      ...repositories,
      '/run/tinsmith/cache': cacheMount(build, 'tinsmith-dnf', 'locked'),
    },
    online: true,
    failures: [
      {
        message: 'dnf could not read a repository: check the network, and any keys and addresses in "extra_repos"',
        at: locate(build.recipe.dependencies, 'extra_repos'),
      },
      {
        message: `${build.distro.title} cannot satisfy these dependencies: dnf's reasons are above; check their names and versions`,
      },
      { message: 'there is no .rpm to install: check the context that holds the prebuilt package' },
      { message: 'the worker has no dnf, dnf5 or tdnf: install one in the image that replaces it' },
    ],
  });
}
