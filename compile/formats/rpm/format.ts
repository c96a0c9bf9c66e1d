import { file, mkdir, mkfile, type State, scratch } from '../../../llb/index.ts';
import { locate } from '../../../spec/index.ts';
import { folderOf, readOnly } from '../../exec/mounts.ts';
import type { ProcessOptions } from '../../exec/process.ts';
import { produce, program } from '../../exec/program.ts';
import type { Build } from '../../model/build.ts';
import { OUT_DIR, PROGRAM_DIR } from '../../model/paths.ts';
import archiveScript from '../../packages/archive.sh';
import type { Format } from '../../packages/format.ts';
import type { Package } from '../../packages/package.ts';
import type { SourceBundle } from '../../packages/source-bundle.ts';
import type { Staged } from '../../packages/staging/stage.ts';
import { gpgSigner } from '../../signing/gpg.ts';
import { rpmArchitecture } from './architecture.ts';
import { checkRpm } from './check.ts';
import type { RpmDistro } from './distros.ts';
import factsScript from './facts.sh';
import { installProgram } from './files.ts';
import gatherScript from './gather.sh';
import { specPackaging } from './own-packaging.ts';
import packScript from './pack.sh';
import scanScript from './scan.sh';
import signFile from './sign-file.sh';
import { hookDependencies, specFile } from './spec.ts';

export const rpm: Format<RpmDistro> = {
  name: 'rpm',
  description: 'The .rpm and its source package',
  check: checkRpm,
  layout: ({ distro, platform }, name) => ({
    libs: distro.libraryFolder(platform),
    licenses: `/usr/share/licenses/${name}`,
  }),
  staging: { keepsSymbols: true, executableLibraries: true },
  facts: factsScript,
  ownPackaging: specPackaging,
  signatures: { signers: { gpg: gpgSigner(signFile) }, sourcePackages: ['**/*.rpm'] },

  pack(build, pkg, staged) {
    const sections = `%install\nsh ${PROGRAM_DIR}/install.sh /staged '%{buildroot}' ${pkg.time}`;
    const spec = specFile(build, pkg, { sources: [], sections, programs: PROGRAM_DIR });
    const files = rpmbuild(build, pkg, staged.toolbox, { ...installProgram(pkg).files, 'binary.spec': spec }, ['-bb'], {
      name: `pack ${pkg.name} as rpm`,
      mounts: { '/staged': readOnly(staged.tree) },
      at: [locate(build.recipe, pkg.noarch ? 'noarch' : 'artifacts')],
    });
    return {
      files,
      needs: pkg.autoRequires ? scanLibraries(build, staged) : undefined,
      hookNeeds: Object.values(hookDependencies(pkg)).flat(),
    };
  },

  source: {
    name: undefined,
    pack(build, pkg, bundle) {
      const args = ['-bs', '--define', '_sourcedir /in/SOURCES', '--define', 'clamp_mtime_to_source_date_epoch 1'];
      return rpmbuild(build, pkg, bundle.toolbox, { [`${pkg.name}.spec`]: sourceSpec(build, pkg) }, args, {
        name: `[source package] pack ${pkg.name} as src.rpm`,
        mounts: { '/in': readOnly(sourcesFolder(build, pkg, bundle)) },
      });
    },
  },
};

/** `SPECS/<name>/<name>.spec` */
export function specsFolder(build: Build<RpmDistro>, pkg: Package, base: State = scratch): State {
  const folder = `/SPECS/${pkg.name}`;
  return file(base, [mkdir(folder), mkfile(`${folder}/${pkg.name}.spec`, sourceSpec(build, pkg))], {
    name: 'write the spec file',
  });
}

/** `SOURCES/`, with the archives that the spec file names. */
export function sourcesFolder(build: Build, pkg: Package, bundle: SourceBundle): State {
  const gatherer = program('gather.sh', gatherScript, { 'archive.sh': archiveScript });
  return produce(
    build,
    bundle.toolbox,
    gatherer,
    ['/in/sources.tar.gz', '/scripts/tinsmith', OUT_DIR, ...sourceNames(pkg)],
    {
      name: '[source package] gather archives',
      env: { SOURCE_DATE_EPOCH: String(pkg.time) },
      mounts: {
        '/in': readOnly(bundle.archive),
        '/scripts/tinsmith': readOnly(folderOf({ ...bundle.scripts, ...installProgram(pkg).files })),
      },
    },
  );
}

function sourceNames({ name, version }: Package): string[] {
  return [`${name}-${version}.tar.gz`, `${name}-${version}-tinsmith.tar.gz`];
}

/** Runs the programs of the graph one after another. It unpacks by itself, as `%setup` would change modes. */
function sourceSpec(build: Build<RpmDistro>, pkg: Package): string {
  const sections = `%prep
%setup -q -c -T
tar -xpf '%{SOURCE0}'
tar -xpf '%{SOURCE1}'

%build
sh tinsmith/rebuild.sh upstream build

%install
rm -rf staged
sh tinsmith/stage.sh build staged
sh tinsmith/install.sh staged '%{buildroot}' ${pkg.time}`;
  return specFile(build, pkg, { sources: sourceNames(pkg), sections, programs: 'tinsmith' });
}

function rpmbuild(
  build: Build,
  pkg: Package,
  toolbox: State,
  files: Record<string, string>,
  args: readonly string[],
  options: ProcessOptions,
): State {
  return produce(
    build,
    toolbox,
    program('pack.sh', packScript, files),
    [`--target=${rpmArchitecture(build)}`, ...args],
    {
      ...options,
      env: { SOURCE_DATE_EPOCH: String(pkg.time) },
    },
  );
}

/** Keyed on the linked files alone. rpmbuild finds the same by itself; this is for installing them ahead. */
function scanLibraries(build: Build, { tree, toolbox }: Staged): State {
  return produce(build, toolbox, program('scan.sh', scanScript), ['/linked'], {
    name: 'scan libraries',
    mounts: { '/linked': readOnly(tree, '/linked') },
  });
}
