import { fail, locate } from '../../spec/index.ts';
import { writable } from '../exec/mounts.ts';
import { program, runProgram } from '../exec/program.ts';
import { IMAGE_DIR } from '../model/paths.ts';
import { addPackages } from './apk.ts';
import { installPackages } from './apt.ts';
import carryScript from './carry.sh';
import { type Draft, labelOf } from './draft.ts';

/**
 * Runs the builders on a copy that has the build packages, and carries what they made over to the draft itself. They
 * are unprivileged, so that is whatever their user owns. No engine has to compute a difference.
 */
export async function withBuildPackages(draft: Draft, builders: (draft: Draft) => Promise<Draft>): Promise<Draft> {
  const { build, variant, state } = draft;
  const packages = variant.build_packages ?? {};
  const asRoot = { ...state, env: { ...state.env, HOME: '/root' } };
  const names = Object.values(packages).flat();
  const { output } =
    names.length > 0 && (await build.host.read(state, '/etc/apk/arch'))
      ? await addPackages({ ...draft, state: asRoot }, names, 'build_packages', locate(packages))
      : await installPackages({ ...draft, state: asRoot }, packages, 'build_packages');
  if (output === state.output) return builders(draft);
  if (variant.lives.uid === 0)
    fail('"build_packages" needs builders that are not root: do not pass LIVES_UID=0', locate(packages));

  const built = await builders({ ...draft, state: { ...state, output } });
  const carried = runProgram(
    build,
    built.state,
    program('carry.sh', carryScript),
    [String(variant.lives.uid), IMAGE_DIR],
    {
      name: `${labelOf(draft)} leave the build packages behind`,
      mounts: { [IMAGE_DIR]: writable(state) },
      at: [locate(packages)],
    },
  );
  return { ...built, state: { ...built.state, output: carried.mount(IMAGE_DIR).output } };
}
