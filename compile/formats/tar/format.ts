import { plainVersion, SUFFIXES } from '../../../pack/index.ts';
import { locate, parseCompression } from '../../../spec/index.ts';
import { cronNames } from '../../packages/audit/paths.ts';
import { unitChecks } from '../../packages/audit/units.ts';
import type { Format } from '../../packages/format.ts';
import { binariesOf } from '../../packages/package.ts';
import { gpgSigner } from '../../signing/gpg.ts';
import { memoMount } from '../../steps/caches.ts';
import { archiveLayout, archiveStaging, checkFileName } from '../kit/archive.ts';
import { doWithout } from '../kit/limits.ts';
import { packJob, packWith } from '../kit/packing.ts';
import opener from './open.sh';

/** The package's files alone. */
export const tar: Format = {
  name: 'tar',
  description: 'The files as a .tar.gz, to unpack at /',
  versions: { spell: plainVersion, advice: '' },
  check(build, pkg) {
    const { recipe } = build;
    checkFileName(build, pkg);
    const idle = {
      scripts: Object.keys(pkg.scripts).length > 0,
      upgrade: Object.keys(recipe.upgrade ?? {}).length > 0,
      users: pkg.users.length > 0,
      groups: pkg.groups.length > 0,
      enable: pkg.units.some(({ enable }) => enable),
      start: pkg.units.some(({ start }) => start),
    };
    const keys = Object.entries(idle).flatMap(([key, given]) => (given ? `"${key}"` : []));
    if (keys.length > 0) {
      const message = `a tar archive runs nothing when it is unpacked, so it leaves out ${keys.join(', ')}`;
      doWithout(build, message, locate(recipe, idle.scripts ? 'scripts' : 'artifacts'));
    }
  },
  layout: (_, name) => archiveLayout(name),
  staging: archiveStaging,
  // An archive has no dependencies.
  interpreters: /./,
  requiresAnyInterpreter: false,
  lackedAccounts: [],
  isInstalled: false,
  requiresModules: undefined,
  workersFolders: undefined,
  architectureFolder: undefined,
  checks: [...unitChecks, cronNames],
  tools: [],
  facts: undefined,
  sbom: { type: 'generic', opener },
  source: undefined,
  ownPackaging: undefined,
  signatures: { signers: { gpg: gpgSigner() }, sourcePackages: [] },

  pack(build, pkg, staged) {
    const { architecture, variant = '' } = build.platform;
    const compression = pkg.compression ?? parseCompression('gzip');
    const packages = binariesOf(pkg).map(({ name, noarch }) => ({
      name,
      file: `${name}_${pkg.version}-${pkg.revision}_${noarch ? 'all' : architecture + variant}.tar${SUFFIXES[compression.method]}`,
    }));
    const job = { ...packJob(pkg, compression), packages };
    const options = { name: `pack ${pkg.name} as tar`, mounts: memoMount(build, 'tar') };
    return { files: packWith(build, staged, 'tar', job, options) };
  },
};
