import { scratch } from '../../../llb/index.ts';
import { readOnly, writable } from '../../exec/mounts.ts';
import { program, runProgram } from '../../exec/program.ts';
import { IMAGE_DIR, PACKAGES_DIR } from '../../model/paths.ts';
import { byName } from '../../model/relations.ts';
import { distroImage, workerOf } from '../../workers/worker.ts';
import { satisfy } from '../deb/apt.ts';
import type { Linter, Verifier } from '../kit/verifier.ts';
import { withDependencies } from '../portable/manager.ts';
import assumeScript from './assume.sh';
import type { RpmDistro } from './distros.ts';
import facts from './facts.sh';
import lintScript from './lint.sh';
import { installedIn, rpmManager, transact } from './manager.ts';

const linter: Linter = {
  name: 'rpmlint',
  script: lintScript,
  ignored: [
    // The packages are verified before they are signed, and offline.
    ...['no-signature', 'invalid-url', 'spelling-error'],
    // Rules of other distros and of older ones, which hold where rpmlint has no distro's settings.
    ...['lib-package-without-%mklibname', 'no-dependency-on', 'no-binary', 'missing-hash-section'],
    ...['library-without-ldconfig-postin', 'library-without-ldconfig-postun', 'shlib-policy-name-error'],
    ...['outside-libdir-files', 'static-library-without-debuginfo', 'non-versioned-file-in-library-package'],
    ...['info-files-without-install-info-postin', 'info-files-without-install-info-postun'],
    // The spec file is made for the folders that one build has, and its scriptlets name them.
    'hardcoded-library-path',
  ],
  lenient: [],
  synonyms: {
    'usr-local': /^dir-or-file-in-usr-local$/,
    'stray-path': /^(dir-or-file-in-(?!opt)|standard-dir-owned-by-package$)/,
    'build-rpath': /rpath/,
    'missing-interpreter': /interpreter/,
    'world-writable': /^(world-writable|non-standard-(dir|executable)-perm)$/,
  },
};

/** As an image does, the system starts empty, and the worker's manager installs into it. */
export const rpmVerifier: Verifier<RpmDistro> = {
  manager: (distro) => distro.driver.name,
  caveat: undefined,
  purges: false,
  facts,
  linter,
  bookkeeping: [
    'var/cache/(dnf|libdnf5|tdnf|zypp)|var/lib/(dnf|rpm|rpm-state|rpmmanifest|zypp)|usr/lib/sysimage',
    'var/adm/update-(messages|scripts)',
    'var/log/(dnf[^/]*|hawkey[.]log|zypp[^/]*)|.*[.]rpm(save|moved([.][0-9]+)?)',
  ].join('|'),
  cleanSystem: (build) =>
    rpmVerifier.change(
      build,
      scratch,
      { verb: 'require', operands: [...build.distro.basePackages, '/bin/sh', 'coreutils'] },
      { name: '[verify] make a clean system' },
    ),
  async change(build, system, { verb, operands }, options) {
    const { state: worker } = await workerOf(build);
    const isNamed = verb === 'require';
    const exec = await transact(build, worker, [IMAGE_DIR, ...(isNamed ? ['satisfy'] : [verb, ...operands])], {
      ...options,
      relations: byName(isNamed ? operands : []),
      role: undefined,
      purpose: 'install',
      mounts: { ...options.mounts, [IMAGE_DIR]: writable(system) },
    });
    return exec.mount(IMAGE_DIR);
  },
  installed: rpmManager.installed,
};

/** Debian with its own dnf, as no other distro is known to be at hand. */
export const portableVerifier: Verifier<RpmDistro> = {
  ...rpmVerifier,
  caveat: 'on Debian 12 with its dnf, which takes what they require of a distro for granted',
  async cleanSystem(build, releases) {
    const tools = await satisfy(build, (await distroImage(build)).state, {
      name: '[verify] install dnf',
      role: undefined,
      relations: byName(['dnf', 'rpm']),
    });
    const folders = releases.map(({ files }, index) => [`${PACKAGES_DIR}/${index}`, readOnly(files)]);
    return runProgram(
      build,
      await withDependencies(build, tools, releases[0], undefined),
      program('assume.sh', assumeScript),
      [PACKAGES_DIR],
      {
        name: '[verify] make a clean system',
        mounts: Object.fromEntries(folders),
      },
    ).root;
  },
  async change(build, system, { verb, operands }, options) {
    if (verb === 'require') return system;
    return (await transact(build, system, ['/', verb, ...operands], { ...options, role: undefined })).root;
  },
  installed: async (build, system) => installedIn(build, system, system),
};
