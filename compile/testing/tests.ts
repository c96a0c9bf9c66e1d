import type { State } from '../../llb/index.ts';
import type { ContainerJob } from '../../pack/index.ts';
import { locate, type Test } from '../../spec/index.ts';
import { emptyFolderOf, writable } from '../exec/mounts.ts';
import { runJob } from '../exec/runner.ts';
import { type Build, type Compilation, isSwitchedOn } from '../model/build.ts';
import { environmentOf } from '../model/image-config.ts';
import { OUT_DIR } from '../model/paths.ts';
import { mountsOf } from '../sources/source.ts';
import { cacheDirMounts } from '../steps/caches.ts';
import { actionsOf, failuresOf, namedTests } from './actions.ts';
import { emulatorMounts } from './emulator.ts';
import { pipeMounts } from './output-pipes.ts';
import { servicesOf, type TestedImage } from './services.ts';

export function testsOf({ recipe, options, host }: Compilation, tests = recipe.tests ?? []): readonly Test[] {
  if (tests.length === 0 || !isSwitchedOn(options, 'SKIP_TESTS')) return tests;
  host.warn({ name: 'skipped-tests', message: 'the tests are skipped, as the build argument SKIP_TESTS asks' });
  return [];
}

/** One container for each test but those that boot. A test that fails is a vertex that fails, which no cache remembers. */
export function runTests(build: Build, tests: readonly Test[], tested: TestedImage): Promise<State[]> {
  const { state, config, account } = tested;
  const runs = namedTests(tests)
    .filter(([, test]) => !test.boot)
    .map(async ([name, test]) => {
      const actions = actionsOf(test, environmentOf(config.config?.Env));
      const emulator = await emulatorMounts(build);
      const services = await servicesOf(build, name, test, tested, emulator);
      const user = account && String(account.uid);
      const job: ContainerJob = {
        dir: test.dir || '/',
        actions: actions.map(({ action }) => action),
        ...(services && { services: services.jobs, user }),
      };
      const caches = Object.entries(cacheDirMounts(build, test.cache_dirs)).map(([path, cache]) => [
        path,
        { ...cache, ...(account && emptyFolderOf(account)) },
      ]);
      return runJob(build, state, 'test', job, {
        name: `[test] ${name}`,
        // On the host's network, the services of two builds would fight for their ports.
        online: !services,
        // The engine creates the folder, which this user may not be able to.
        ...(account && { dir: job.dir }),
        ...(user && !services && { user }),
        extraHosts: services?.jobs.map((service) => ({ host: service.name, ip: '127.0.0.1' })),
        mounts: {
          ...(await mountsOf(build, test.mounts)),
          ...Object.fromEntries(caches),
          ...emulator,
          ...pipeMounts(job),
          ...services?.mounts,
          [OUT_DIR]: writable(),
        },
        at: [locate(test)],
        failures: { ...failuresOf(actions, name), ...services?.failures },
      }).mount(OUT_DIR);
    });
  return Promise.all(runs);
}
