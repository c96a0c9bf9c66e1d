import { randomUUID } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Edit } from './workload.ts';

/** Runs the action while the folder has these edits. */
export async function edited<T>(
  folder: string,
  edits: readonly Required<Edit>[],
  action: () => Promise<T>,
): Promise<T> {
  const originals: [path: string, text: string][] = [];
  try {
    for (const { file, from, to } of edits) {
      const path = join(folder, file);
      const text = await readFile(path, 'utf8');
      if (!text.includes(from)) throw new Error(`${file} has no "${from}" to edit`);
      originals.unshift([path, text]);
      await writeFile(path, text.replace(from, to(`w${randomUUID().slice(0, 8)}`)));
    }
    return await action();
  } finally {
    for (const [path, text] of originals) await writeFile(path, text);
  }
}
