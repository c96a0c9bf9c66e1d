import { randomUUID } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { run } from '../cli/system/run.ts';
import type { Case } from './workload.ts';

/** Runs the action while the folder is as the case wants it. */
export async function edited<T>(folder: string, { edits = [], resends }: Case, action: () => Promise<T>): Promise<T> {
  if (resends) await run(['find', folder, '-type', 'f', '-exec', 'touch', '{}', '+']);
  const originals: [path: string, text: string][] = [];
  for (const { file = 'recipe.yml', from, to } of edits) {
    const path = join(folder, file);
    const text = await readFile(path, 'utf8');
    if (!text.includes(from)) throw new Error(`${file} has no "${from}" to edit`);
    originals.unshift([path, text]);
    await writeFile(path, text.replace(from, to(`w${randomUUID().slice(0, 8)}`)));
  }
  const result = await action();
  for (const [path, text] of originals) await writeFile(path, text);
  return result;
}
