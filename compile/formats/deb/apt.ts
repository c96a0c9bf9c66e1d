import type { Mount, State } from '../../../llb/index.ts';
import { locate } from '../../../spec/index.ts';
import { readOnly } from '../../exec/mounts.ts';
import type { ProcessOptions } from '../../exec/process.ts';
import { produce, program, runProgram } from '../../exec/program.ts';
import type { Build } from '../../model/build.ts';
import type { Assembly, PackageManager, Purpose, Tool } from '../../model/package-manager.ts';
import { CACHE_DIR, NEEDS_DIR, PACKAGES_DIR } from '../../model/paths.ts';
import { byName, type Relation, withoutWishes } from '../../model/relations.ts';
import { outsideRelations } from '../../packages/sub-packages.ts';
import { cacheMount } from '../../steps/caches.ts';
import { distroImage, toolbox } from '../../workers/worker.ts';
import { repositoryMounts } from '../kit/extra-repos.ts';
import { installFailures } from '../kit/failures.ts';
import aptScript from './apt.sh';
import compilerFlags from './flags.sh';
import installedScript from './installed.sh';
import { minimize, namesZone } from './minimize.ts';
import { presetPackages } from './preset-packages.ts';
import { formatRelations } from './relations.ts';

const TOOLS: Record<Tool, readonly string[]> = {
  packing: ['dpkg-dev'],
  compressing: ['libdeflate-tools'],
  ccache: ['ccache'],
  compiler: ['build-essential'],
  git: ['git', 'ca-certificates', 'openssh-client'],
  unzip: ['unzip', 'zstd'],
  authenticode: ['osslsigncode', 'openssl'],
  erofs: ['erofs-utils'],
  indexing: ['dpkg-dev'],
  linting: ['lintian'],
  gpg: ['gpg', 'gpg-agent'],
  sccache: ['sccache'],
};

const SUITES_WITH_SCCACHE = ['bookworm', 'trixie'];

const REPOSITORIES = {
  keys: '/usr/share/keyrings',
  configPath: (name: string): string =>
    `/etc/apt/sources.list.d/${/\.(list|sources)$/.test(name) ? name : `${name}.list`}`,
};

export const apt: PackageManager<Build> = {
  compilerFlags,
  startsEmpty: false,
  presetPackages: (_, preset) => presetPackages[preset],
  toolPackages: ({ distro }, tool) =>
    tool === 'sccache' && !SUITES_WITH_SCCACHE.includes(distro.debianSuite ?? '') ? [] : TOOLS[tool],
  install: satisfy,

  async assemble(build, assembly) {
    const { base, minimal, certificates } = assembly;
    const own = base && (await build.host.read(base.state, '/usr/bin/apt-get')) ? base : undefined;
    const { state } = own ?? (await distroImage(build));
    const system = certificates
      ? await satisfy(build, state, `[${build.key}] install certificates`, byName(['ca-certificates']), 'base')
      : state;
    const zones = certificates && namesZone(build) ? byName(['tzdata']) : [];
    const full = await installAll(build, system, assembly, zones);
    return !own && (base || minimal) ? minimize(build, system, full, assembly) : full;
  },

  async installed(build, root) {
    return produce(build, (await toolbox(build)).state, program('installed.sh', installedScript), ['/database'], {
      name: '[internal] list the installed packages',
      mounts: { '/database': readOnly(root, '/var/lib/dpkg') },
    });
  },
};

/** The dependencies go in first, in vertices that stay cached while the package changes. */
async function installAll(
  build: Build,
  base: State,
  { packages, extra }: Assembly,
  implied: readonly Relation[],
): Promise<State> {
  const runtime = outsideRelations(build, build.recipe.dependencies?.runtime, packages);
  let root = await satisfy(
    build,
    base,
    `[${build.key}] install runtime dependencies`,
    [...runtime, ...implied, ...(packages?.hookNeeds ?? [])],
    'install',
    packages?.needs,
  );
  if (extra.length > 0) root = await satisfy(build, root, `[${build.key}] install test dependencies`, extra, 'test');
  if (!packages) return root;
  return runApt(build, root, ['install', PACKAGES_DIR], 'install', {
    name: `[${build.key}] install the package`,
    mounts: { [PACKAGES_DIR]: readOnly(packages.files) },
    at: [locate(build.recipe, 'scripts')],
  });
}

/** Installs those of the packages that the distro has under these names, in any version. */
export function installKnown(build: Build, root: State, name: string, relations: readonly Relation[]): Promise<State> {
  return runApt(build, root, ['known', ...relations.map((relation) => relation.name)], 'install', { name });
}

/** Without a purpose, the packages are a worker's tools. For `base`, they come from the distro alone. */
export function satisfy(
  build: Build,
  root: State,
  name: string,
  relations: readonly Relation[],
  purpose?: Purpose | 'base',
  needs?: State,
): Promise<State> {
  const { needed, env } = withoutWishes(relations);
  return runApt(
    build,
    root,
    [purpose ? 'satisfy' : 'tools', formatRelations(needed), ...(needs ? [`${NEEDS_DIR}/needs`] : [])],
    purpose === 'base' ? undefined : purpose,
    {
      name,
      env,
      mounts: needs && { [NEEDS_DIR]: readOnly(needs) },
      at: relations.map(({ at }) => at),
    },
  );
}

export async function runApt(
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
    [CACHE_DIR]: cacheMount(build, 'tinsmith-apt'),
  };
  return runProgram(build, root, program('apt.sh', aptScript), args, {
    ...options,
    mounts,
    online: true,
    failures: { ...installFailures(build, 'apt', '.deb'), ...options.failures },
  }).root;
}
