/** `npm run bench -- [--engine NAME…] [--peer NAME=IMAGE]… [--only WORKLOAD…] [--runs N]`. See docs/performance.md. */
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { leaseDaemon } from '../cli/engine/daemon.ts';
import { frontendImage } from '../cli/images/frontend.ts';
import { provideImage } from '../cli/images/provide.ts';
import { catchInterruptions } from '../cli/system/interruption.ts';
import { run } from '../cli/system/run.ts';
import { withFolder } from '../cli/system/temporary.ts';
import { dockerDaemon } from '../test/harness/daemons.ts';
import { startEngines } from '../test/harness/start.ts';
import { type Builder, reset } from './builders/builder.ts';
import { builders, type EngineName } from './builders/index.ts';
import { type Contenders, compare, type Effort } from './compare.ts';
import { compileTime } from './compile-time.ts';
import { dockerfileContender, frontendContender } from './contenders/frontend.ts';
import { BEFORE, readFlags } from './flags.ts';
import { registrySize } from './measures.ts';
import { observed, type Setting } from './trial.ts';
import type { Workload } from './workload.ts';

/** The image of each frontend in the suite's Docker, by the contender's name. */
type Images = ReadonlyMap<string, string>;

export async function bench(args: string[]): Promise<void> {
  const { engines, peers, chosen, ...effort } = readFlags(args);

  catchInterruptions();
  const leases = await startEngines();
  try {
    const images = await frontendImages(peers);
    for (const engine of engines) {
      await withBuilder(engine, async (builder) => {
        for (const image of images.values()) await builder.receive(image);
        for (const workload of chosen) {
          console.log(`\n## ${workload.name}, on ${engine}\n`);
          await runWorkload(builder, workload, images, effort);
        }
      });
    }
    console.log();
    for (const [name, image] of images)
      console.log(`The image of ${name}, compressed: ${await registrySize(image.replace('localhost/', ''))}.`);
    const [short, long] = [await compileTime(100), await compileTime(1000)];
    console.log(`\nCompiling 100 steps: ${short.toFixed(1)} ms. 1,000 steps: ${(long / short).toFixed(1)} × that.`);
  } finally {
    for (const lease of leases) await lease.release();
  }
}

async function frontendImages(peers: Images): Promise<Images> {
  const builder = await dockerDaemon.builder();
  const frontend = await frontendImage(builder);
  await provideImage(builder, frontend);
  const images = new Map([['tinsmith', frontend.reference]]);
  for (const [name, image] of peers) {
    await run([builder.docker, 'tag', image, `localhost/peer-${name}`], { env: builder.env });
    images.set(name, `localhost/peer-${name}`);
  }
  return images;
}

/** Starts an engine that nobody else uses, and removes it afterwards. */
function withBuilder(engine: EngineName, work: (builder: Builder) => Promise<void>): Promise<void> {
  return withFolder('bench', async (folder) => {
    const builder = await builders[engine](folder);
    const lease = await leaseDaemon(builder.daemon);
    await work(builder).finally(() => lease.release());
  });
}

function runWorkload(builder: Builder, workload: Workload, images: Images, effort: Effort): Promise<void> {
  return withFolder(workload.name, async (home) => {
    const folders = { home, context: join(home, 'context'), out: join(home, 'out') };
    await mkdir(folders.context);
    const base = (await workload.variantBase?.()) ?? 'debian:bookworm';
    const setting = { builder, workload, folders, base, inputs: await workload.fill(folders) };
    const contenders = await contendersFor(setting, images);
    await builder.receive(base);
    await reset(builder, base);
    await workload.prepare?.(folders, (one) => observed(setting, contenders[0], one, (build) => build()));
    await compare(setting, contenders, effort);
  });
}

async function contendersFor(setting: Setting, images: Images): Promise<Contenders> {
  const { builder, workload, folders } = setting;
  const others = [...images].filter(
    ([name]) => name === BEFORE || (name === workload.peer && !builder.needsHostNetwork),
  );
  return [
    await frontendContender(setting, 'tinsmith', images.get('tinsmith') ?? ''),
    ...(await Promise.all(others.map(([name, image]) => frontendContender(setting, name, image)))),
    ...(workload.onMachine ? [await workload.onMachine(folders)] : []),
    ...(workload.dockerfile ? [await dockerfileContender(setting, workload.dockerfile)] : []),
  ];
}
