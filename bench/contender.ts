import { cp, mkdtemp, rm, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { lastLines, tryRun } from '../cli/system/run.ts';
import { registryAddress } from '../test/harness/daemons.ts';
import { type Builder, empty, pull } from './builder.ts';
import { edited } from './edits.ts';
import { megabytes, packageSize, registrySize, stepTime, timed } from './measures.ts';
import type { Case, Contender, Measure, Workload } from './workload.ts';

/** One frontend with its own copy of the workload. Without an image, it is the hand-written Dockerfile. */
export async function contender(
  builder: Builder,
  workload: Workload,
  name: string,
  image?: string,
): Promise<Contender> {
  const folder = await mkdtemp(join(builder.scratch, `${name}-`));
  const flags = await workload.fill(folder);
  if (!image) await cp(workload.dockerfile ?? '', join(folder, 'recipe.yml'));
  const out = `${folder}.out`;
  const cache = `bench/${name}:${basename(folder)}`;

  async function build({ target = workload.target, notes, registryCache }: Case): Promise<string> {
    const frontend = image ? ['gateway.v0', `--opt=source=${image}`, `--opt=target=${target}`] : ['dockerfile.v0'];
    const files = notes === 'image' ? `type=tar,dest=${out}` : `type=local,dest=${out}`;
    const { status, stderr } = await tryRun([
      ...builder.buildctl,
      'build',
      '--frontend',
      ...frontend,
      ...flags,
      ...[`--local=context=${folder}`, `--local=dockerfile=${folder}`, '--opt=filename=recipe.yml'],
      `--output=${workload.variantBase ? `type=image,name=${name}` : files}`,
      ...(workload.timesSteps ? ['--progress=rawjson'] : []),
      ...(registryCache
        ? [`--${registryCache}-cache=type=registry,mode=max,ref=${await registryAddress()}/${cache}`]
        : []),
    ]);
    if (status !== 0) throw new Error(`${name} failed on ${workload.name}:\n${lastLines(stderr, 30)}`);
    return stderr;
  }

  async function noteOn({ notes, registryCache }: Case, cores: number): Promise<string | undefined> {
    if (registryCache === 'export') return registrySize(cache);
    if (notes === 'image') return megabytes((await stat(out)).size);
    if (notes === 'package') return packageSize(out);
    return notes && `${cores.toFixed(1)} cores busy`;
  }

  async function measure(one: Case): Promise<Measure | undefined> {
    if (one.notes === 'image' && !image) return undefined;
    await rm(join(folder, 'recipe.yml.lock'), { force: true });
    if (one.isLocked) {
      await build({ name: 'lock', target: `lock/${workload.target}` });
      await cp(join(out, 'recipe.yml.lock'), join(folder, 'recipe.yml.lock'));
    }
    if (one.builder) await empty(builder);
    if (one.builder === 'cold') await pull(builder, (await workload.variantBase?.()) ?? 'debian:bookworm');
    await rm(out, { recursive: true, force: true });
    const { result, seconds, cores } = await edited(folder, one, () => timed(() => build(one)));
    return { seconds: workload.timesSteps ? stepTime(result) : seconds, note: await noteOn(one, cores) };
  }

  for (const target of workload.warmUp ?? []) await build({ name: 'warm up', target });
  return { name, measure };
}
