import { copy, file, type State, scratch } from '../../llb/index.ts';
import { writable } from '../exec/mounts.ts';
import { runRunner } from '../exec/runner.ts';
import { buildTime, type Compilation } from '../model/build.ts';
import type { ImageConfig } from '../model/image-config.ts';

interface Image {
  readonly state: State;
  readonly config: ImageConfig;
}

export interface ReproducibleJob {
  readonly image: string;
  readonly base: string;
  readonly time: number;
}

/**
 * With `SOURCE_DATE_EPOCH`, the image as its base and one layer that says nothing of when it was built. The exporter
 * would leave each file's real time in the layers, and with it a new digest for every build.
 */
export function reproducible(build: Compilation, given: Image, base: State = scratch): Image {
  if (!build.options.args.SOURCE_DATE_EPOCH) return given;
  const { state: image, config } = given;
  const job: ReproducibleJob = { image: '/image', base: '/base', time: buildTime(build.options) };
  const exec = runRunner(build, build.host.runtime(), 'reproducible', job, {
    name: 'apply SOURCE_DATE_EPOCH',
    mounts: {
      [job.image]: writable(image),
      [job.base]: writable(base),
    },
  });
  const changes = copy(exec.mount(job.image), '/', '/', { contentsOnly: true });
  const { output } = file(base.output ? exec.mount(job.base) : scratch, [changes], { name: 'write the layer' });
  return { state: { ...image, output }, config: dated(config, job.time) };
}

/** Docker's classic store ignores `SOURCE_DATE_EPOCH`, and gives the real time to each layer that has no history. */
function dated(config: ImageConfig, time: number): ImageConfig {
  const created = new Date(time * 1000).toISOString().replace('.000', '');
  const { history = [], rootfs } = config;
  const undated = (rootfs?.diff_ids?.length ?? 0) - history.filter((entry) => !entry.empty_layer).length;
  // The deletions, the changes and the wait for tests. Exporters mark what is too many as empty.
  const own = Array.from({ length: Math.max(undated, 0) + 3 }, () => ({ created, created_by: 'tinsmith' }));
  return { ...config, created, history: [...history, ...own] };
}
