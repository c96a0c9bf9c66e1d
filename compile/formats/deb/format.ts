import type { Mount, State } from '../../../llb/index.ts';
import { locate } from '../../../spec/index.ts';
import { folderOf, OUT, type Program, runProgram } from '../../exec/program.ts';
import type { Build } from '../../model/build.ts';
import type { Format } from '../../model/package-manager.ts';
import { debianArchitecture } from '../../model/platforms.ts';
import archiveScript from '../../packages/archive.sh';
import type { Package } from '../../packages/package.ts';
import type { Staged } from '../../packages/staging/stage.ts';
import { checkDeb, controlFile, debVersion, hookDependencies } from './control.ts';
import { changelogFile, copyrightFile } from './documents.ts';
import dscScript from './dsc.sh';
import factsScript from './facts.sh';
import inSourceTree from './in-source-tree.sh';
import { deferredEntries, maintainerScripts } from './maintainer-scripts.ts';
import packScript from './pack.sh';
import packSourceScript from './pack-source.sh';
import scanScript from './scan.sh';

export const deb: Format = {
  check: checkDeb,
  layout: (_, name) => ({ libs: '/usr/lib', licenses: `/usr/share/doc/${name}` }),
  keepsSymbols: true,
  facts: factsScript,

  pack(build, pkg, staged) {
    const scanned = scanLibraries(build, pkg, staged);
    const program = inTree(packFiles(build, pkg));
    const exec = runProgram(build, staged.toolbox, program, ['pack.sh', '/staged', '/scanned', '/out'], {
      name: `pack ${pkg.name} as deb`,
      env: { SOURCE_DATE_EPOCH: String(pkg.time), DEB_HOST_ARCH: debianArchitecture(build.platform) },
      mounts: {
        '/staged': { type: 'bind', from: staged.tree, access: 'discard' },
        '/scanned': { type: 'bind', from: scanned },
        ...debianFiles(build, pkg),
        ...OUT,
      },
    });
    return { files: exec.mount('/out'), needs: scanned, hookNeeds: Object.values(hookDependencies(pkg)).flat() };
  },

  packSource(build, pkg, bundle) {
    const shipped = { ...bundle.scripts, ...packFiles(build, pkg), 'scan.sh': scanScript };
    const program = inTree({
      ...shipped,
      shipped: Object.keys(shipped).sort().join('\n'),
      rules: rulesFile(pkg),
      'archive.sh': archiveScript,
      'dsc.sh': dscScript,
      'pack-source.sh': packSourceScript,
    });
    const args = ['pack-source.sh', '/orig/sources.tar.gz', '/out', pkg.name, pkg.version, debVersion(build, pkg)];
    return runProgram(build, bundle.toolbox, program, args, {
      name: `[source package] pack ${pkg.name} as dsc`,
      env: { SOURCE_DATE_EPOCH: String(pkg.time) },
      mounts: { '/orig': { type: 'bind', from: bundle.archive }, ...debianFiles(build, pkg), ...OUT },
    }).mount('/out');
  },
};

/** Keyed on the linked files alone, so that it reruns only when one of them changes. */
export function scanLibraries(build: Build, pkg: Package, { tree, builder }: Staged): State {
  const at = locate(build.recipe, 'artifacts');
  const linked = ['', ...pkg.subPackages.map(({ name }) => `/parts/${name}`)].map((part): [string, Mount] => [
    `/staged${part}/linked`,
    { type: 'bind', from: tree, path: `${part}/linked` },
  ]);
  return runProgram(build, builder, { main: 'scan.sh', files: { 'scan.sh': scanScript } }, ['/staged', '/out'], {
    name: 'scan libraries',
    env: { AUTO_REQUIRES: pkg.autoRequires ? 'yes' : 'no' },
    mounts: { ...Object.fromEntries(linked), ...OUT },
    failures: [
      {
        message:
          'a file needs a library that is neither packaged nor a build dependency: add it, or set "disable_auto_requires"',
        at,
      },
    ],
  }).mount('/out');
}

function packFiles(build: Build, pkg: Package): Record<string, string> {
  const files = [pkg, ...pkg.subPackages].flatMap((one) => {
    const deferred = deferredEntries(one).map((number) => `${number}\n`);
    const own = { ...maintainerScripts(build, one), deferred: deferred.join('') };
    return Object.entries(own).map(([name, text]) => [`${one.name}.${name}`, text]);
  });
  const moded = pkg.contents.flatMap(({ mode }, index) => (mode === undefined ? [] : `${index + 1}\n`));
  return { ...Object.fromEntries(files), moded: moded.join(''), 'pack.sh': packScript };
}

function inTree(files: Record<string, string>): Program {
  return { main: 'in-source-tree.sh', files: { ...files, 'in-source-tree.sh': inSourceTree } };
}

/** Apart from the programs, which change less often and take the engine longer to write. */
function debianFiles(build: Build, pkg: Package): Record<string, Mount> {
  const files = { control: controlFile(pkg), changelog: changelogFile(build, pkg), copyright: copyrightFile(pkg) };
  return { '/debian': { type: 'bind', from: folderOf(files) } };
}

/** `debian/rules`: the programs of the graph, one after another. It needs no debhelper. */
function rulesFile(pkg: Package): string {
  return `#!/usr/bin/make -f
build build-arch build-indep: debian/work/built

debian/work/built:
\tsh debian/tinsmith/rebuild.sh . debian/work/build
\ttouch $@

binary binary-arch binary-indep: debian/work/built
\trm -rf debian/work/staged
\tsh debian/tinsmith/stage.sh debian/work/build debian/work/staged${pkg.subPackages.length > 0 ? '\n\tsh debian/tinsmith/divide.sh debian/work/staged' : ''}
\tAUTO_REQUIRES=${pkg.autoRequires ? 'yes' : 'no'} sh debian/tinsmith/scan.sh debian/work/staged debian/work/scanned
\tSOURCE_DATE_EPOCH=${pkg.time} sh debian/tinsmith/pack.sh debian/work/staged debian/work/scanned ..

clean:
\trm -rf debian/work debian/files

.PHONY: build build-arch build-indep binary binary-arch binary-indep clean
`;
}
