import type { State } from '../../llb/index.ts';
import { locate, type Problem, type Test } from '../../spec/index.ts';
import { emptyFolderOf, writable } from '../exec/mounts.ts';
import { runRunner } from '../exec/runner.ts';
import { type Account, type Build, type Compilation, isSwitchedOn } from '../model/build.ts';
import { environmentOf, type ImageConfig } from '../model/image-config.ts';
import { OUT_DIR } from '../model/paths.ts';
import { mountsOf } from '../sources/source.ts';
import { cacheDirMounts } from '../steps/caches.ts';
import { actionsOf } from './actions.ts';
import { emulatorMounts } from './emulator.ts';
import { demand, failureOf, type Job } from './job.ts';

export function testsOf({ recipe, options, host }: Compilation, tests = recipe.tests ?? []): readonly Test[] {
  if (tests.length === 0 || !isSwitchedOn(options, 'SKIP_TESTS')) return tests;
  host.warn({ name: 'skipped-tests', message: 'the tests are skipped, as the build argument SKIP_TESTS asks' });
  return [];
}

/** One container for each test. A test that fails is a vertex that fails, which no cache remembers. */
export function runTests(
  build: Build,
  tests: readonly Test[],
  root: State,
  { config }: ImageConfig,
  account?: Account,
): Promise<State[]> {
  const runs = tests.map(async (test, position) => {
    const { name = `test ${position + 1}` } = test;
    const actions = actionsOf(test, environmentOf(config?.Env));
    const job: Job = { dir: test.dir || '/', actions: actions.map(({ action }) => action) };
    const caches = Object.entries(cacheDirMounts(build, test.cache_dirs)).map(([path, cache]) => [
      path,
      { ...cache, ...(account && emptyFolderOf(account)) },
    ]);
    const failures = actions.map(({ action, at }, index): [string, Problem] => [
      failureOf(index),
      { message: `the test "${name}" failed: ${demand(action)}`, at },
    ]);
    return runRunner(build, root, 'test', job, {
      name: `[test] ${name}`,
      online: true,
      // The engine creates the folder, which this user may not be able to.
      ...(account && { user: String(account.uid), dir: job.dir }),
      mounts: {
        ...(await mountsOf(build, test.mounts)),
        ...Object.fromEntries(caches),
        ...(await emulatorMounts(build)),
        [OUT_DIR]: writable(),
      },
      at: [locate(test)],
      failures: Object.fromEntries(failures),
    }).mount(OUT_DIR);
  });
  return Promise.all(runs);
}
