import { debVersion } from '../../../pack/index.ts';
import { locate } from '../../../spec/index.ts';
import { blaming } from '../../exec/failures.ts';
import { readOnly } from '../../exec/mounts.ts';
import { produceWithTools } from '../../exec/tools.ts';
import { cronNames } from '../../packages/audit/paths.ts';
import { unitChecks } from '../../packages/audit/units.ts';
import type { Format } from '../../packages/format.ts';
import { gpgSigner } from '../../signing/gpg.ts';
import { memoMount } from '../../steps/caches.ts';
import { packJob, packWith } from '../kit/packing.ts';
import { checkDeb } from './check.ts';
import type { DebDistro } from './distros.ts';
import factsScript from './facts.sh';
import opener from './open.sh';
import { debianPackaging } from './own-packaging.ts';
import { buildDepends, debRelease, dscJob, hookDependencies } from './release.ts';
import { scanLibraries } from './scan.ts';
import signFile from './sign-file.sh';

export const deb: Format<DebDistro> = {
  name: 'deb',
  description: 'The .deb, its debug symbols and its source package',
  versions: { spell: debVersion, advice: 'start with a digit, then use letters, digits and . + ~ -' },
  check: checkDeb,
  layout: (_, name) => ({ libs: '/usr/lib', licenses: `/usr/share/doc/${name}` }),
  // Debian Policy forbids an executable library.
  staging: {
    keepsSymbols: true,
    executableLibraries: false,
    libraryFolders: '32|x32|/[^/]*-linux-[^/]*',
    system: 'gnu',
  },
  // Those of essential packages, and those that a deb depends on by itself.
  interpreters: /^((ba|da)?sh|env|[mn]?awk|sed|true|false|cat|node(js)?|ruby|perl|python3(\.\d+)?)$/,
  requiresAnyInterpreter: false,
  lackedAccounts: ['wheel'],
  isInstalled: true,
  requiresModules: 'as on the worker',
  workersFolders: undefined,
  architectureFolder: /\/[^/]+-linux-[^/]+\//,
  checks: [...unitChecks, cronNames],
  tools: [],
  facts: factsScript,
  sbom: { type: 'deb', opener },
  ownPackaging: debianPackaging,
  sharesUpstreamArchive: true,
  signatures: { signers: { gpg: gpgSigner(signFile) }, sourcePackages: [] },

  pack(build, pkg, staged) {
    const scanned = scanLibraries(build, pkg, staged);
    const release = debRelease(build, pkg);
    const job = {
      ...packJob(pkg, release.compression),
      ...release,
      scanned: '/scanned',
      isCompressionChosen: Boolean(pkg.compression),
    };
    const files = packWith(build, staged, 'deb', job, {
      name: `pack ${pkg.name} as deb`,
      mounts: { [job.scanned]: readOnly(scanned), ...memoMount(build, 'deb') },
      failures: blaming(locate(build.recipe, 'artifacts'), {
        too_large: 'a deb holds at most 9.3 GiB after compression: move some files into a package under "packages"',
      }),
    });
    return { files, needs: scanned, hookNeeds: hookDependencies(pkg) };
  },

  source: {
    name: 'dsc',
    pack(build, { bundle, mounts, pkg, toolbox }) {
      const { debhelper } = build.distro;
      const job = {
        ...debRelease(build, pkg),
        ...dscJob(build, pkg),
        bundle,
        buildDepends: buildDepends(build, pkg),
        debhelper,
      };
      return produceWithTools(build, toolbox, 'dsc', job, { name: `[source package] pack ${pkg.name} as dsc`, mounts });
    },
  },
};
