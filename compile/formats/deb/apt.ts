import type { State } from '../../../llb/index.ts';
import { readOnly } from '../../exec/mounts.ts';
import type { ProcessOptions } from '../../exec/process.ts';
import { produce, program } from '../../exec/program.ts';
import { asksOf, type Installer, runInstaller } from '../../locks/installer.ts';
import type { Build } from '../../model/build.ts';
import {
  type Assembly,
  type Handling,
  type Installation,
  type PackageManager,
  roleIn,
  type Tool,
} from '../../model/package-manager.ts';
import { CACHE_DIR, NEEDS_DIR, PACKAGES_DIR, withPaths } from '../../model/paths.ts';
import { byName, type Relation, withoutWishes } from '../../model/relations.ts';
import { outsideRelations } from '../../packages/sub-packages.ts';
import { cacheMount } from '../../steps/caches.ts';
import { distroImage, toolbox } from '../../workers/worker.ts';
import { packagesTransaction } from '../kit/assemble.ts';
import { repositoryAsks, repositoryMounts } from '../kit/extra-repos.ts';
import { installFailures } from '../kit/failures.ts';
import aptScript from './apt.sh';
import compilerFlags from './flags.sh';
import installedScript from './installed.sh';
import { aptLockScripts } from './lock.ts';
import makeKeys from './make-keys.sh';
import { minimize, namesZone } from './minimize.ts';
import { presetPackages } from './preset-packages.ts';
import { formatRelations } from './relations.ts';

const TOOLS: Record<Tool, readonly string[]> = {
  packing: ['dpkg-dev'],
  compressing: ['libdeflate-tools', 'zstd'],
  trusting: [],
  archiving: [],
  ccache: ['ccache'],
  compiler: ['build-essential'],
  git: ['git', 'ca-certificates', 'openssh-client'],
  curl: ['curl', 'ca-certificates'],
  unzip: ['unzip', 'zstd'],
  authenticode: ['osslsigncode', 'openssl'],
  erofs: ['erofs-utils'],
  indexing: ['dpkg-dev'],
  linting: ['lintian'],
  gpg: ['gpg', 'gpg-agent'],
  sccache: ['sccache'],
  booting: ['dbus', 'kmod', 'systemd', 'systemd-sysv'],
};

const SUITES_WITH_SCCACHE = ['bookworm', 'trixie'];

const REPOSITORIES = {
  keys: '/usr/share/keyrings',
  configPath: (name: string): string =>
    `/etc/apt/sources.list.d/${/\.(list|sources)$/.test(name) ? name : `${name}.list`}`,
};

/** Makes anew the keys that an image has left out. */
export const MAKE_KEYS = { 'make-keys.sh': withPaths(makeKeys) };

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
      ? await runApt(build, state, ['satisfy', 'ca-certificates'], {
          logins: assembly.logins,
          name: `[${build.key}] install certificates`,
          role: roleIn(assembly, 'certificates'),
        })
      : state;
    const zones = certificates && namesZone(build) ? byName(['tzdata']) : [];
    const isMinimal = !own && Boolean(base || minimal);
    const full = await installAll(build, system, assembly, { implied: zones, takesUpdates: isMinimal });
    return isMinimal ? minimize(build, system, full, assembly) : full;
  },

  async installed(build, root) {
    return produce(build, (await toolbox(build)).state, program('installed.sh', installedScript), ['/database'], {
      name: '[internal] list the installed packages',
      mounts: { '/database': readOnly(root, '/var/lib/dpkg') },
    });
  },
};

/** The dependencies go in first, in vertices that stay cached while the package changes. */
export async function installAll(
  build: Build,
  base: State,
  assembly: Assembly,
  { implied = [], takesUpdates = false }: { implied?: readonly Relation[]; takesUpdates?: boolean } = {},
): Promise<State> {
  const { packages, extra, isPublished, logins } = assembly;
  const handling = { isPublished, logins };
  const runtime = outsideRelations(build, build.recipe.dependencies?.runtime, packages);
  const role = roleIn(assembly, 'runtime');
  const dependencies: Installation = {
    ...handling,
    name: `[${build.key}] install runtime dependencies`,
    role,
    relations: [...runtime, ...implied, ...(packages?.hookNeeds ?? [])],
    purpose: 'install',
    needs: packages?.needs,
  };
  let root = await satisfy(build, base, dependencies);
  if (takesUpdates) root = await withUpdates(build, root, { ...dependencies, role: roleIn(assembly, 'updates') });
  root = await withTestDependencies(build, root, extra, roleIn(assembly, 'test'), handling);
  if (!packages) return root;
  return runApt(build, root, ['install', PACKAGES_DIR], packagesTransaction(build, assembly, packages.files));
}

/** The distro's image is weeks old. This brings what it holds up to date, as far as the relations allow. */
function withUpdates(build: Build, root: State, { needs, relations, ...installation }: Installation): Promise<State> {
  const args = ['updates', formatRelations(withoutWishes(relations).needed), ...(needs ? [`${NEEDS_DIR}/needs`] : [])];
  return runApt(build, root, args, {
    ...installation,
    name: `[${build.key}] take the distro's updates`,
    isOptional: true,
    mounts: needs && { [NEEDS_DIR]: readOnly(needs) },
  });
}

export async function withTestDependencies(
  build: Build,
  root: State,
  relations: readonly Relation[],
  role: string,
  handling: Handling = {},
): Promise<State> {
  const name = `[${build.key}] install test dependencies`;
  return relations.length > 0 ? satisfy(build, root, { ...handling, name, role, relations, purpose: 'test' }) : root;
}

/** Installs those of the packages that the distro has under these names, in any version. */
export function installKnown(build: Build, root: State, installation: Installation): Promise<State> {
  return runApt(build, root, ['known', ...installation.relations.map(({ name }) => name)], installation);
}

export function satisfy(build: Build, root: State, { needs, ...installation }: Installation): Promise<State> {
  const { relations, purpose } = installation;
  const { needed, env } = withoutWishes(relations);
  const args = [purpose ? 'satisfy' : 'tools', formatRelations(needed), ...(needs ? [`${NEEDS_DIR}/needs`] : [])];
  return runApt(build, root, args, {
    ...installation,
    env,
    mounts: needs && { [NEEDS_DIR]: readOnly(needs) },
    at: relations.map(({ at }) => at),
  });
}

type AptRun = ProcessOptions & Pick<Installer, 'role' | 'isOptional'> & Partial<Installation>;

/** Without a purpose, the packages come from the distro alone. */
export async function runApt(
  build: Build,
  root: State,
  args: string[],
  { role, relations = [], purpose, isOptional, ...options }: AptRun,
): Promise<State> {
  const installer = {
    program: program('apt.sh', aptScript, options.isPublished ? MAKE_KEYS : {}),
    scripts: aptLockScripts,
    role,
    isOptional,
    distro: build.distro.key,
    asks: [...asksOf(relations), ...repositoryAsks(build, purpose)],
  };
  const exec = await runInstaller(build, root, installer, args, {
    ...options,
    mounts: {
      ...options.mounts,
      ...(purpose && (await repositoryMounts(build, REPOSITORIES, purpose))),
      [CACHE_DIR]: cacheMount(build, 'tinsmith-apt'),
    },
    online: true,
    failures: { ...installFailures(build, 'apt', '.deb'), ...options.failures },
  });
  return exec.root;
}
