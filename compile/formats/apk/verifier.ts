import type { Build } from '../../model/build.ts';
import { byName } from '../../model/relations.ts';
import { distroImage } from '../../workers/worker.ts';
import type { Verifier } from '../kit/verifier.ts';
import { alpine } from './distros.ts';
import facts from './facts.sh';
import { apkManager, transact } from './manager.ts';

/** A portable apk is tried on Alpine too. */
function onAlpine(build: Build): Build {
  return { ...build, distro: alpine };
}

export const apkVerifier: Verifier = {
  manager: () => 'apk',
  caveat: undefined,
  purges: false,
  facts,
  linter: undefined,
  bookkeeping: 'etc/apk/world|(usr/)?lib/apk|var/cache/apk',
  cleanSystem: async (build) => (await distroImage(onAlpine(build))).state,
  async change(build, system, { verb, operands }, options) {
    const isNamed = verb === 'require';
    const exec = await transact(onAlpine(build), system, ['/', ...(isNamed ? ['satisfy'] : [verb, ...operands])], {
      ...options,
      relations: byName(isNamed ? operands : []),
      role: undefined,
      // The "extra_repos" of a portable build are Debian's.
      purpose: build.distro.key === alpine.key ? 'install' : undefined,
    });
    return exec.root;
  },
  installed: (build, system) => apkManager.installed(onAlpine(build), system),
};
