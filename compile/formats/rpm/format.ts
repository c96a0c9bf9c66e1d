import { file, mkdir, mkfile, type State, scratch } from '../../../llb/index.ts';
import { fail, locate } from '../../../spec/index.ts';
import { folderOf, OUT, type ProcessOptions, runProgram } from '../../exec/program.ts';
import type { Build } from '../../model/build.ts';
import type { Format } from '../../model/package-manager.ts';
import { PROGRAM_DIR } from '../../model/paths.ts';
import archiveScript from '../../packages/archive.sh';
import type { Package } from '../../packages/package.ts';
import type { SourceBundle } from '../../packages/source-bundle.ts';
import type { Staged } from '../../packages/staging/stage.ts';
import { checkRpm } from './check.ts';
import { libraryFolder, rpmDistro } from './distros.ts';
import factsScript from './facts.sh';
import { installProgram } from './files.ts';
import gatherScript from './gather.sh';
import packScript from './pack.sh';
import scanScript from './scan.sh';
import { hookDependencies, specFile } from './spec.ts';

const ARCHITECTURES: Readonly<Record<string, string>> = {
  amd64: 'x86_64',
  arm64: 'aarch64',
  arm: 'armv7hl',
  386: 'i686',
  ppc64le: 'ppc64le',
  riscv64: 'riscv64',
  s390x: 's390x',
};

export const rpm: Format = {
  check: checkRpm,
  layout: ({ distro, platform }, name) => ({
    libs: libraryFolder(rpmDistro(distro), platform),
    licenses: `/usr/share/licenses/${name}`,
  }),
  keepsSymbols: true,
  facts: factsScript,

  pack(build, pkg, staged) {
    const sections = `%install\nsh ${PROGRAM_DIR}/install.sh /staged '%{buildroot}' ${pkg.time}`;
    const spec = specFile(build, pkg, { sources: [], sections, programs: PROGRAM_DIR });
    const files = rpmbuild(build, pkg, staged.toolbox, { ...installProgram(pkg).files, 'binary.spec': spec }, ['-bb'], {
      name: `pack ${pkg.name} as rpm`,
      mounts: { '/staged': { type: 'bind', from: staged.tree, access: 'discard' } },
      at: [locate(build.recipe, pkg.noarch ? 'noarch' : 'artifacts')],
    });
    return {
      files,
      needs: pkg.autoRequires ? scanLibraries(build, staged) : undefined,
      hookNeeds: Object.values(hookDependencies(pkg)).flat(),
    };
  },

  packSource(build, pkg, bundle) {
    const args = ['-bs', '--define', '_sourcedir /in/SOURCES', '--define', 'clamp_mtime_to_source_date_epoch 1'];
    return rpmbuild(build, pkg, bundle.toolbox, { [`${pkg.name}.spec`]: sourceSpec(build, pkg) }, args, {
      name: `[source package] pack ${pkg.name} as src.rpm`,
      mounts: { '/in': { type: 'bind', from: sourcesFolder(build, pkg, bundle) } },
    });
  },
};

/** `SPECS/<name>/<name>.spec` */
export function specsFolder(build: Build, pkg: Package, base: State = scratch): State {
  const folder = `/SPECS/${pkg.name}`;
  return file(base, [mkdir(folder), mkfile(`${folder}/${pkg.name}.spec`, sourceSpec(build, pkg))], {
    name: 'write the spec file',
  });
}

/** `SOURCES/`, with the archives that the spec file names. */
export function sourcesFolder(build: Build, pkg: Package, bundle: SourceBundle): State {
  const program = { main: 'gather.sh', files: { 'gather.sh': gatherScript, 'archive.sh': archiveScript } };
  const args = ['/in/sources.tar.gz', '/scripts/tinsmith', '/out', ...sourceNames(pkg)];
  return runProgram(build, bundle.toolbox, program, args, {
    name: '[source package] gather archives',
    env: { SOURCE_DATE_EPOCH: String(pkg.time) },
    mounts: {
      '/in': { type: 'bind', from: bundle.archive },
      '/scripts/tinsmith': { type: 'bind', from: folderOf({ ...bundle.scripts, ...installProgram(pkg).files }) },
      ...OUT,
    },
  }).mount('/out');
}

function sourceNames({ name, version }: Package): string[] {
  return [`${name}-${version}.tar.gz`, `${name}-${version}-tinsmith.tar.gz`];
}

/** Runs the programs of the graph one after another. It unpacks by itself, as `%setup` would change modes. */
function sourceSpec(build: Build, pkg: Package): string {
  const sections = `%prep
%setup -q -c -T
tar -xpf '%{SOURCE0}'
tar -xpf '%{SOURCE1}'

%build
sh tinsmith/rebuild.sh upstream build

%install
rm -rf staged
sh tinsmith/stage.sh build staged${pkg.subPackages.length > 0 ? '\nsh tinsmith/divide.sh staged' : ''}
sh tinsmith/install.sh staged '%{buildroot}' ${pkg.time}`;
  return specFile(build, pkg, { sources: sourceNames(pkg), sections, programs: 'tinsmith' });
}

/** Given to rpm, because a 32-bit container sees the machine's own architecture. */
export function rpmArchitecture({ platform: { architecture } }: Build): string {
  return (
    ARCHITECTURES[architecture] ??
    fail(`no rpm is built for ${architecture}: use one of ${Object.keys(ARCHITECTURES).join(', ')}`)
  );
}

function rpmbuild(
  build: Build,
  pkg: Package,
  toolbox: State,
  files: Record<string, string>,
  args: readonly string[],
  options: ProcessOptions,
): State {
  const program = { main: 'pack.sh', files: { ...files, 'pack.sh': packScript } };
  return runProgram(build, toolbox, program, ['/out', `--target=${rpmArchitecture(build)}`, ...args], {
    ...options,
    env: { SOURCE_DATE_EPOCH: String(pkg.time) },
    mounts: { ...options.mounts, ...OUT },
  }).mount('/out');
}

/** Keyed on the linked files alone. rpmbuild finds the same by itself; this is for installing them ahead. */
function scanLibraries(build: Build, { tree, toolbox }: Staged): State {
  return runProgram(build, toolbox, { main: 'scan.sh', files: { 'scan.sh': scanScript } }, ['/linked', '/out'], {
    name: 'scan libraries',
    mounts: { '/linked': { type: 'bind', from: tree, path: '/linked' }, ...OUT },
  }).mount('/out');
}
