import { scratch } from '../../llb/index.ts';
import { OUT, runProgram } from '../exec/program.ts';
import type { Build } from '../model/build.ts';
import type { Format, Packages } from '../model/package-manager.ts';
import { NEEDS_DIR, PACKAGES_DIR } from '../model/paths.ts';
import { subPackagesOf } from '../packages/sub-packages.ts';
import { toolbox } from '../workers/worker.ts';
import chooseAwk from './choose.awk';
import chooseScript from './choose.sh';

/**
 * What an image gets of a recipe's several packages: the main one and the siblings that it needs, and for the tests
 * all. The packages themselves are asked, as only they know which libraries they share.
 */
export async function installable(build: Build, { facts }: Format, packages: Packages): Promise<Packages> {
  const { recipe, distro } = build;
  if (!facts || !(recipe.packaging || subPackagesOf(recipe, distro.family).length > 0)) return packages;
  const { state } = await toolbox(build);
  const program = {
    main: 'choose.sh',
    files: { 'choose.sh': chooseScript, 'choose.awk': chooseAwk, 'facts.sh': facts },
  };
  const choose = (which: 'image' | 'tests'): Packages => {
    const exec = runProgram(build, state, program, [PACKAGES_DIR, '/out', NEEDS_DIR, recipe.name ?? '', which], {
      name: `choose the packages for the ${which}`,
      mounts: {
        [PACKAGES_DIR]: { type: 'bind', from: packages.files },
        [NEEDS_DIR]: { type: 'bind', from: scratch, access: 'write' },
        ...OUT,
      },
    });
    return { ...packages, files: exec.mount('/out'), needs: exec.mount(NEEDS_DIR) };
  };
  return { ...choose('image'), forTests: choose('tests') };
}
