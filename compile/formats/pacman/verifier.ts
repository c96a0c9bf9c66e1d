import { produce, program, runProgram } from '../../exec/program.ts';
import { byName } from '../../model/relations.ts';
import { distroImage } from '../../workers/worker.ts';
import { satisfy } from '../deb/apt.ts';
import { installFailures } from '../kit/failures.ts';
import type { Verifier } from '../kit/verifier.ts';
import { withDependencies } from '../portable/manager.ts';
import facts from './facts.sh';
import installedScript from './installed.sh';
import pacmanScript from './pacman.sh';

export const PACMAN = 'pacman-package-manager';

/** Debian with its own pacman, as no other distro is known to be at hand. */
export const pacmanVerifier: Verifier = {
  manager: () => 'pacman',
  caveat: 'on Debian 12 with its pacman, which takes what they require for granted',
  purges: false,
  facts,
  linter: undefined,
  bookkeeping: 'var/(cache|lib)/pacman|.*[.]pacsave([.][0-9]+)?',
  async cleanSystem(build, releases) {
    const tools = await satisfy(build, (await distroImage(build)).state, {
      name: '[verify] install pacman',
      role: undefined,
      relations: byName(['libcap2-bin', PACMAN]),
    });
    return withDependencies(build, tools, releases[0], undefined);
  },
  async change(build, system, { verb, operands }, options) {
    if (verb === 'require') return system;
    const failures = { ...installFailures(build, 'pacman', '.pkg.tar'), ...options.failures };
    return runProgram(build, system, program('pacman.sh', pacmanScript), ['/', verb, ...operands], {
      ...options,
      failures,
    }).root;
  },
  installed: async (build, system) =>
    produce(build, system, program('installed.sh', installedScript), [], {
      name: '[internal] list the installed packages',
    }),
};
