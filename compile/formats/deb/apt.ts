import { type Mount, type State, scratch } from '../../../llb/index.ts';
import { locate } from '../../../spec/index.ts';
import { type ProcessOptions, runProgram } from '../../exec/program.ts';
import type { Build } from '../../model/build.ts';
import type { Assembly, PackageManager, Tool } from '../../model/package-manager.ts';
import { NEEDS_DIR as NEEDS, PACKAGES_DIR as PACKAGES } from '../../model/paths.ts';
import type { Relation } from '../../model/relations.ts';
import { outsideRelations } from '../../packages/sub-packages.ts';
import { cacheMount } from '../../steps/caches.ts';
import { distroImage } from '../../workers/worker.ts';
import { type Purpose, repositoryMounts } from '../kit/extra-repos.ts';
import aptScript from './apt.sh';
import compilerFlags from './flags.sh';
import carveAwk from './minimize.awk';
import carveScript from './minimize.sh';
import { formatRelations } from './relations.ts';

const TOOLS: Record<Tool, readonly string[]> = {
  packing: ['dpkg-dev'],
  compiler: ['build-essential'],
  git: ['git', 'ca-certificates', 'openssh-client'],
  unzip: ['unzip', 'zstd'],
  authenticode: ['osslsigncode', 'openssl'],
  erofs: ['erofs-utils'],
  indexing: ['dpkg-dev'],
  gpg: ['gpg', 'gpg-agent'],
};

const REPOSITORIES = {
  keys: '/usr/share/keyrings',
  configPath: (name: string): string =>
    `/etc/apt/sources.list.d/${/\.(list|sources)$/.test(name) ? name : `${name}.list`}`,
};

export const apt: PackageManager = {
  compilerFlags,
  toolPackages: (_, tool) => TOOLS[tool],
  install: satisfy,

  async assemble(build, assembly) {
    const { base, minimal } = assembly;
    if (base && (await build.host.read(base.state, '/usr/bin/apt-get'))) return installAll(build, base.state, assembly);
    const full = await installAll(build, (await distroImage(build)).state, assembly);
    return base || minimal ? carve(build, full, assembly) : full;
  },
};

/** The dependencies go in first, in vertices that stay cached while the package changes. */
async function installAll(build: Build, base: State, { packages, extra }: Assembly): Promise<State> {
  const runtime = outsideRelations(build, build.recipe.dependencies?.runtime);
  let root = await satisfy(
    build,
    base,
    `[${build.key}] install runtime dependencies`,
    [...runtime, ...(packages?.hookNeeds ?? [])],
    'install',
    packages?.needs,
  );
  if (extra.length > 0) root = await satisfy(build, root, `[${build.key}] install test dependencies`, extra, 'test');
  if (!packages) return root;
  return runApt(build, root, ['install', PACKAGES], 'install', {
    name: `[${build.key}] install the package`,
    mounts: { [PACKAGES]: { type: 'bind', from: packages.files } },
    at: [locate(build.recipe, 'scripts')],
  });
}

/** Installs those of the packages that the distro has under these names, in any version. */
export function installKnown(build: Build, root: State, name: string, relations: readonly Relation[]): Promise<State> {
  return runApt(build, root, ['known', ...relations.map((relation) => relation.name)], 'install', { name });
}

export function satisfy(
  build: Build,
  root: State,
  name: string,
  relations: readonly Relation[],
  purpose?: Purpose,
  needs?: State,
): Promise<State> {
  return runApt(build, root, ['satisfy', formatRelations(relations), ...(needs ? [`${NEEDS}/depends`] : [])], purpose, {
    name,
    mounts: needs && { [NEEDS]: { type: 'bind', from: needs } },
    at: relations.map(({ at }) => at),
  });
}

async function runApt(
  build: Build,
  root: State,
  args: string[],
  purpose: Purpose | undefined,
  options: ProcessOptions,
): Promise<State> {
  const repositories = purpose ? await repositoryMounts(build, REPOSITORIES, purpose) : {};
  const mounts: Record<string, Mount> = {
    ...options.mounts,
    ...repositories,
    '/run/tinsmith/cache': cacheMount(build, 'tinsmith-apt'),
  };
  return runProgram(build, root, { main: 'apt.sh', files: { 'apt.sh': aptScript } }, args, {
    ...options,
    mounts,
    online: true,
    failures: [
      {
        message: 'apt could not read a repository: check the network, and any keys and addresses in "extra_repos"',
        at: locate(build.recipe.dependencies, 'extra_repos'),
      },
      {
        message: `${build.distro.title} cannot satisfy these dependencies: apt's reasons are above; check their names and versions`,
      },
      { message: 'there is no .deb to install: check the context that holds the prebuilt package' },
    ],
  }).root;
}

function carve(build: Build, full: State, { packages, base, extra }: Assembly): State {
  const wanted = formatRelations([...outsideRelations(build, build.recipe.dependencies?.runtime), ...extra]);
  const args = ['/run/tinsmith/image', wanted, packages ? PACKAGES : '', packages?.needs ? `${NEEDS}/depends` : ''];
  return runProgram(
    build,
    full,
    { main: 'carve.sh', files: { 'carve.sh': carveScript, 'carve.awk': carveAwk } },
    args,
    {
      name: `[${build.key}] keep what the package needs`,
      mounts: {
        '/run/tinsmith/image': { type: 'bind', from: base?.state ?? scratch, access: 'write' },
        ...(packages && { [PACKAGES]: { type: 'bind', from: packages.files } }),
        ...(packages?.needs && { [NEEDS]: { type: 'bind', from: packages.needs } }),
      },
    },
  ).mount('/run/tinsmith/image');
}
