import { type Exec, file, formatPlatform, type Mount, mkdir, type State } from '../../llb/index.ts';
import type { Step, StepFields } from '../../spec/index.ts';
import { type Build, buildTime } from '../model/build.ts';
import { BUILD_DIR, RECORD_DIR } from '../model/paths.ts';
import type { Prepared } from '../sources/prepared.ts';
import { mountsOf } from '../sources/source.ts';
import { literalPattern, mountedWherePossible, type Placed, placeTrees } from '../sources/tree.ts';
import { schedule } from '../steps/order.ts';
import { unexpandedIn } from '../steps/references.ts';
import { isRecorded, runStep, type Sequence, type StepOptions } from '../steps/step.ts';
import { toolchainChecks } from '../toolchains/named.ts';
import { crossVariables } from '../workers/cross.ts';
import { withZig, zigVariables } from '../workers/zig.ts';
import { buildCaches } from './build-caches.ts';
import { destdirDefaults, watcherOf, withDestdir } from './destdir.ts';
import { unexported } from './exported-caches.ts';
import { buildHints } from './hints.ts';
import { optimizeDefaults } from './optimize.ts';
import { phasesOf } from './phases.ts';
import { stampFor } from './stamp.ts';

/** How `build.steps` run, here and when a source package is rebuilt. */
export function buildSequence(build: Build, { generated }: Prepared): Sequence {
  return {
    shell: ['/bin/sh', '-ec'],
    references: true,
    env: { SOURCE_DATE_EPOCH: String(buildTime(build.options)), ...build.recipe.build?.env },
    defaults: [
      ...toolchainChecks(build.recipe),
      build.manager.compilerFlags,
      ...zigVariables(build),
      ...crossVariables(build),
      ...optimizeDefaults(build.recipe.build?.optimize),
      destdirDefaults,
      ...generated.setup,
    ].join('\n'),
  };
}

export interface Built {
  /** The worker after the last step. */
  readonly root: State;
  /** Where no step ran, the sources that were not copied into it. */
  readonly sources: Record<string, Mount>;
  /** Those that ran, in order. */
  readonly steps: readonly StepFields[];
  /** The `RECORD_DIR` of each step that has one, by its index. */
  readonly records: ReadonlyMap<number, State>;
  /** Runs a further step as those did. */
  run(root: State, step: Step, label: string): Promise<Exec>;
}

/** Each step is a vertex that sees all that the one before it wrote. */
export async function runBuildSteps(build: Build, worker: State, prepared: Prepared, title = 'step'): Promise<Built> {
  const scheduled = schedule(build.options, build.recipe.build?.steps).map((step) => withDestdir(step, BUILD_DIR));
  const versions = await Promise.all(scheduled.map((step) => stampFor(build, step, prepared.pristine)));
  const steps = scheduled.flatMap((step, index) => phasesOf(build, step, index === 0, versions[index]));
  for (const env of [build.recipe.build?.env, ...steps.map((step) => step.env)])
    for (const warning of unexpandedIn(env)) build.host.warn(warning);
  const records = new Map<number, State>();
  const isIdle = steps.length === 0 && prepared.generated.trees.length === 0;
  const caches = isIdle ? { worker, mounts: {}, setup: [] } : await buildCaches(build, await withZig(build, worker));
  const placed = [...prepared.patched].map(([name, tree]): Placed => [`${BUILD_DIR}/${name}`, tree]);
  const sources = isIdle ? mountedWherePossible(placed).mounts : {};
  const patched = new Map([...prepared.patched].filter(([name]) => !sources[`${BUILD_DIR}/${name}`]));
  const sequence = buildSequence(build, prepared);
  let root = buildFolder(caches.worker, { ...prepared, patched });
  const common = { ...sequence, dir: BUILD_DIR, hints: buildHints(build) };
  for (const { step, label, at } of prepared.generated.installations)
    root = runStep(build, root, step, { ...common, label, at: [at], cacheScope: [] }).root;
  let cacheMounts = caches.mounts;
  const run = async (before: State, step: Step, label: string, wrapper?: StepOptions['wrapper']): Promise<Exec> => {
    // This step or a later one may compile the secret into an object, which no search would find in a cache.
    if (step.secrets?.length) cacheMounts = unexported(cacheMounts);
    return runStep(build, before, step, {
      ...common,
      defaults: [sequence.defaults, ...caches.setup].join('\n'),
      label,
      mounts: { ...cacheMounts, ...(await mountsOf(build, step.mounts)) },
      online: build.recipe.build?.network_mode === 'sandbox',
      cacheScope: [build.key, formatPlatform(build.platform)],
      record: true,
      wrapper,
    });
  };
  for (const [index, step] of steps.entries()) {
    const exec = await run(root, step, `[${title} ${index + 1}/${steps.length}]`, watcherOf(step, index));
    root = exec.root;
    if (isRecorded(step)) records.set(index, exec.mount(RECORD_DIR));
  }
  return { root, sources, steps, records, run };
}

/** Downloaded dependencies go in first: they change less often than the sources, and are often far larger. */
export function buildFolder(worker: State, { patched, generated }: Prepared): State {
  const empty = file(worker, [mkdir(BUILD_DIR)], {
    name: '[internal] create the build folder',
    group: '[internal] prepare',
  });
  const downloads = generated.trees.reduce(
    (root, [dest, tree]) => placeTrees(root, [[`${BUILD_DIR}/${dest}`, tree]], `copy dependencies into ${dest}`),
    empty,
  );
  const sources = [...patched].map(([name, tree]) => {
    const replaced = generated.replaced.filter(([source]) => source === name).map(([, path]) => literalPattern(path));
    return [`${BUILD_DIR}/${name}`, { ...tree, exclude: [...(tree.exclude ?? []), ...replaced] }] as const;
  });
  const rewritten = generated.rewritten.map(([name, tree]) => [`${BUILD_DIR}/${name}`, tree] as const);
  return placeTrees(placeTrees(downloads, sources, 'copy sources'), rewritten, 'copy what install scripts wrote');
}
