import * as fs from 'node:fs';
import { join } from 'node:path';
import { contentTag, type TagJob } from '../compile/outputs/deploy/tag.ts';
import { readIfThere } from './system/write.ts';

export async function tagOf(job: TagJob, recipePath: string, context: string): Promise<string> {
  const ignored =
    (await readIfThere(`${recipePath}.dockerignore`)) ?? (await readIfThere(join(context, '.dockerignore')));
  return contentTag(fs, job, context, `${ignored ?? ''}`.split(/\r?\n/));
}
