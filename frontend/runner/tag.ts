import * as fs from 'node:fs';
import { BUILD_DIR, OUT_DIR } from '../../compile/model/paths.ts';
import { contentTag, type TagJob } from '../../compile/outputs/deploy/tag.ts';

/** The transfer has left out what is ignored. */
export function runTag(job: TagJob): undefined {
  fs.writeFileSync(`${OUT_DIR}/tag`, contentTag(fs, job, BUILD_DIR));
}
