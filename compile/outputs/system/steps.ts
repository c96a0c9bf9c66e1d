/** What a recipe runs in its system. */
import { formatPlatform, type State } from '../../../llb/index.ts';
import { hintsFor } from '../../exec/diagnose.ts';
import type { Bootable } from '../../formats/index.ts';
import { configure } from '../../images/configure.ts';
import { type Build, buildTime } from '../../model/build.ts';
import type { Packages } from '../../model/package-manager.ts';
import { outsideRelations } from '../../packages/sub-packages.ts';
import { mountsOf } from '../../sources/source.ts';
import { schedule } from '../../steps/order.ts';
import { runStep } from '../../steps/step.ts';
import { runBootTests } from '../../testing/boot.ts';
import { runTests, testsOf } from '../../testing/tests.ts';
import { withoutConsoles } from './kernel-arguments.ts';

export async function withSteps(build: Build, { root: installed, stepMounts }: Bootable): Promise<State> {
  const steps = schedule(build.options, build.recipe.system?.steps ?? []);
  let root = installed;
  for (const [index, step] of steps.entries()) {
    root = runStep(build, root, step, {
      hints: (isOnline) => hintsFor('system.packages', isOnline),
      label: `[system ${index + 1}/${steps.length}]`,
      shell: ['/bin/sh', '-ec'],
      env: { SOURCE_DATE_EPOCH: String(buildTime(build.options)) },
      mounts: { ...stepMounts, ...(await mountsOf(build, step.mounts)) },
      online: true,
      cacheScope: [build.key, formatPlatform(build.platform)],
    }).root;
  }
  return root;
}

/** The recipe's tests, on a copy of the system that also has what only they need. */
export async function systemTests(build: Build, system: State, { forTests }: Packages): Promise<State[]> {
  const tests = testsOf(build);
  if (tests.length === 0) return [];
  const extra = outsideRelations(build, build.recipe.dependencies?.test);
  const assembly = { packages: forTests, base: { state: system }, baseName: 'tested system', extra };
  const state =
    extra.length > 0 || forTests
      ? await build.manager.assemble(build, { ...assembly, minimal: false, certificates: false })
      : system;
  const { hostname = '', kernel_args = [] } = build.recipe.system ?? {};
  const kinds = [
    runTests(build, tests, { state, config: configure(build) }),
    runBootTests(build, tests, async () => state, { hostname, kernelArguments: withoutConsoles(kernel_args) }),
  ];
  return (await Promise.all(kinds)).flat();
}
