import type { FileSystem } from '../files/file-system.ts';
import type { Path } from '../files/text.ts';
import type { Memo } from '../system.ts';

/** Runs a job with the memo in this folder, if there is one. It then holds no more than one run has needed. */
export async function withMemo(
  files: FileSystem,
  folder: Path,
  perform: (memo: Memo | undefined) => void | Promise<void>,
): Promise<void> {
  const kept = new Set<string>();
  const keep = (name: string): Path => {
    kept.add(name);
    return `${folder}/${name}`;
  };
  await perform(files.status(folder) && { keep });
  for (const { name } of files.list(folder)) if (!kept.has(name)) files.remove(`${folder}/${name}`);
}
