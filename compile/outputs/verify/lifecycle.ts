/** Installing, reinstalling, removing and purging, after which nothing may be left. */
import { locate } from '../../../spec/index.ts';
import { choosePackages } from '../../images/choice.ts';
import type { Facts } from '../../images/facts.ts';
import { readText } from '../../model/host.ts';
import {
  apply,
  compare,
  type Finding,
  namesOf,
  type Outcome,
  type Release,
  type Trial,
  withSameDependencies,
} from './trial.ts';

export const INSTALL_REMEDY = 'check the dependencies, and list what a script calls under "dependencies.scripts"';

/** As many as can be installed together. */
export function together({ build }: Pick<Trial, 'build'>, { facts }: Release): readonly Facts[] {
  return choosePackages(facts, { main: build.recipe.name ?? '', purpose: 'tests' }).packages;
}

export async function verifyLifecycle(trial: Trial, release: Release): Promise<Outcome> {
  const { build, verifier } = trial;
  const all = together(trial, release);
  const alone = release.facts.map(
    ({ name }) => choosePackages(release.facts, { main: name, purpose: 'image' }).packages,
  );
  // One that conflicts with the others has a turn of its own.
  const turns = [all, ...alone.filter(([first]) => first && !all.includes(first))];
  const [found] = await Promise.all([
    Promise.all(turns.map((packages) => leftBy(trial, release, packages))),
    ...alone.map(async (packages) => {
      const system = await apply(trial, trial.clean, 'add', release, packages, INSTALL_REMEDY);
      await readText(build.host, await verifier.installed(build, system), 'packages');
    }),
  ]);
  const done = verifier.purges ? 'reinstalled, removed and purged' : 'reinstalled and removed';
  return {
    lines: [
      ...(release.facts.length > 1
        ? [`${verifier.manager} installed each package on a clean system, with what it needs`]
        : []),
      ...turns.map(
        (packages, index) =>
          `${verifier.manager} installed, ${done} ${namesOf(packages)}${found[index]?.length ? '' : ': nothing is left'}`,
      ),
    ],
    findings: found.flat(),
  };
}

async function leftBy(trial: Trial, release: Release, packages: readonly Facts[]): Promise<Finding[]> {
  const { build, verifier } = trial;
  let system = await apply(trial, trial.clean, 'add', release, packages, INSTALL_REMEDY);
  for (const verb of ['reinstall', 'remove', ...(verifier.purges ? (['purge'] as const) : [])] as const)
    system = await apply(trial, system, verb, release, packages, 'check "scripts"');
  const differences = await compare(trial, await withSameDependencies(trial, system), system, 'look for what is left');
  const at = locate(build.recipe, 'scripts');
  // What a dependency's script makes need not be the same twice.
  return differences
    .filter(({ what }) => what === 'presence' || what === 'kind')
    .map(({ path, actual }) => ({
      name: 'left-behind',
      message: actual
        ? `${path} is left once the packages are gone: remove it in "scripts.purge"`
        : `${path} is gone with the packages, though it was there before them: keep "scripts" from removing it`,
      at,
    }));
}
