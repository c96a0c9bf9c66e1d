/** One run of one case by one contender. */
import { cp, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { type Builder, reset } from './builders/builder.ts';
import { edited } from './edits.ts';
import { megabytes, packageSize, registrySize, sentSize, stepTime, timed } from './measures.ts';
import type { Case, Contender, Folders, Inputs, Measure, Note, Workload } from './workload.ts';

/** A workload that is laid out, and the builder that it runs on. */
export interface Setting {
  readonly builder: Builder;
  readonly workload: Workload;
  readonly folders: Folders;
  readonly inputs: Inputs;
  /** The image that its builds start from. */
  readonly base: string;
}

/** Sets the builder and the context up as the case wants them. Only the build that the case is about runs within `observe`. */
export async function observed<T>(
  { builder, workload, folders: { context, out }, base }: Setting,
  contender: Contender,
  one: Case,
  observe: (build: () => Promise<string>) => Promise<T>,
): Promise<T> {
  const lock = 'recipe.yml.lock';
  const removeResult = (): Promise<void> => rm(out, { recursive: true, force: true });
  // An image's is a file, where the builds below want a folder.
  await removeResult();
  await rm(join(context, lock), { force: true });
  if (one.isLocked) {
    await contender.build({ name: 'lock', target: `lock/${workload.target}` });
    await cp(join(out, lock), join(context, lock));
  }
  if (one.builder) await reset(builder, one.builder === 'cold' ? base : undefined);
  if (one.after) await contender.build({ name: one.after, target: one.after });
  await removeResult();
  const edits = (one.edits ?? []).map((edit) => ({ file: contender.recipe ?? 'recipe.yml', ...edit }));
  return edited(context, edits, () => observe(() => contender.build(one)));
}

export async function measure(setting: Setting, contender: Contender, one: Case): Promise<Measure> {
  const { workload, folders } = setting;
  const { result: progress, seconds, cores } = await observed(setting, contender, one, timed);
  const noteOn: Record<Note, () => Promise<string> | string> = {
    image: async () => megabytes((await stat(folders.out)).size),
    packages: () => packageSize(folders.out),
    sent: () => sentSize(progress),
    cores: () => `${cores.toFixed(1)} cores busy`,
  };
  const notes = await Promise.all((one.notes ?? []).map((note) => noteOn[note]()));
  if (one.registryCache === 'export' && contender.cache) notes.push(await registrySize(contender.cache));
  return { seconds: workload.timesSteps ? stepTime(progress) : seconds, notes: notes.filter(Boolean) };
}
