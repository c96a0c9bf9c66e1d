import { type Lease, leaseDaemon, stopDaemon } from '../../cli/engine/daemon.ts';
import { debianImage } from '../../cli/images/debian.ts';
import { provideImage } from '../../cli/images/provide.ts';
import { say } from '../../cli/progress.ts';
import { isRoot, run } from '../../cli/system/run.ts';
import { together } from '../../cli/system/together.ts';
import { buildkitDaemon, buildkitdAddress, buildkitTools, dockerDaemon, otherDockerDaemon } from './daemons.ts';
import { shareWithAll } from './images.ts';
import { trimEngines } from './trim.ts';

/** The second lends the tools of virtual machines. */
const SUITES = ['bookworm', 'trixie'];

/** Starts or joins the engines, and gives them the base images. Should this fail, the leases end with the process. */
export async function startEngines(): Promise<Lease[]> {
  if (!isRoot())
    throw new Error(
      'The engine tests start Docker and buildkitd, which needs root. Without it, run: npx vitest run --project unit',
    );
  const leases = await together([startDocker(), leaseDaemon(otherDockerDaemon), leaseDaemon(buildkitDaemon)]);
  for (const base of SUITES.map((suite) => `debian:${suite}`)) {
    await shareWithAll(base);
    // While the first build that ever used an image lasts, Docker finds no cache for other builds on that image.
    for (const daemon of [dockerDaemon, otherDockerDaemon]) {
      const { buildx, env } = await daemon.builder();
      await run([...buildx, 'build', '--output=type=cacheonly', '-'], { env, stdin: `FROM ${base}\nWORKDIR /used\n` });
    }
  }
  return leases;
}

async function startDocker(): Promise<Lease> {
  const bases = together(SUITES.map((suite) => debianImage(`debian:${suite}`, suite)));
  const [lease, images] = await together([leaseDaemon(dockerDaemon), bases]);
  const builder = await dockerDaemon.builder();
  for (const image of images) {
    // Made under its key, so that kept engines follow a change to the image's definition.
    const reference = `localhost/base:${image.key}`;
    await provideImage(builder, { ...image, reference });
    await run([builder.docker, 'tag', reference, image.reference], { env: builder.env });
  }
  return lease;
}

/** Leaves the engines running, and prints the exports that reach the default Docker and buildkitd. */
async function keepEngines(): Promise<void> {
  for (const lease of await startEngines()) await lease.keep();
  for (const [name, value] of Object.entries(await dockerDaemon.shellEnv())) console.log(`export ${name}='${value}'`);
  console.log(`export BUILDKIT_HOST='${buildkitdAddress}' PATH='${await buildkitTools()}':"$PATH"`);
}

async function stopEngines(): Promise<void> {
  for (const daemon of [dockerDaemon, otherDockerDaemon, buildkitDaemon])
    say(`${daemon.name}: ${await stopDaemon(daemon)}`);
}

async function freeDisk(): Promise<void> {
  const leases = await startEngines();
  await trimEngines();
  await Promise.all(leases.map((lease) => lease.release()));
}

const ACTIONS = new Map([
  ['start', keepEngines],
  ['stop', stopEngines],
  ['trim', freeDisk],
]);

/** `npm run engines`: looks after the suite's engines between test runs. */
export async function controlEngines([name = '']: string[]): Promise<void> {
  const action = ACTIONS.get(name);
  if (!action) throw new Error(`usage: npm run engines -- ${[...ACTIONS.keys()].join('|')}`);
  await action();
}
