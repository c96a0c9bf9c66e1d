import { randomUUID } from 'node:crypto';
import { open, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import { onCodes } from './error-codes.ts';

export function readIfThere(path: string): Promise<Buffer | undefined> {
  return readFile(path).catch(onCodes(['ENOENT'], undefined));
}

/**
 * Replaces files, each in one step, and none before all are on the disk. A link stays a link, and a file keeps its mode.
 */
export async function replaceFiles(files: Iterable<readonly [path: string, content: string | Buffer]>): Promise<void> {
  const drafts = new Map<string, string>();
  try {
    for (const [path, content] of files) {
      const real = await realpath(path).catch(onCodes(['ENOENT'], path));
      const before = await stat(real).catch(onCodes(['ENOENT'], undefined));
      const draft = `${real}.${randomUUID()}`;
      const handle = await open(draft, 'wx');
      drafts.set(draft, real);
      try {
        await handle.writeFile(content);
        if (before) await handle.chmod(before.mode);
        await handle.sync();
      } finally {
        await handle.close();
      }
    }
    for (const [draft, real] of drafts) await rename(draft, real);
  } finally {
    for (const draft of drafts.keys()) await rm(draft, { force: true });
  }
}
