import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { Failure } from './failure.ts';
import { hasCode } from './system/error-codes.ts';
import { interruption } from './system/interruption.ts';
import { withLock } from './system/lock.ts';

// The marker is a name and not a content, so that it appears in one step even when two commands start at once.
const marker = 'format-1';

/** A path in the cache folder. Nothing is created. */
export function cachePath(...path: string[]): string {
  const { TINSMITH_HOME, XDG_CACHE_HOME } = process.env;
  return resolve(TINSMITH_HOME || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'tinsmith'), ...path);
}

/** Creates the cache folder, or checks that this version understands it. */
export function openCache(): void {
  const home = cachePath();
  mkdirSync(home, { recursive: true });
  const other = readdirSync(home).find((name) => /^format-\d+$/.test(name) && name !== marker);
  if (other) {
    throw new Failure(
      `${home} was made by another version of Tinsmith (${other}, not ${marker}). Delete it, or set TINSMITH_HOME to another folder.`,
    );
  }
  if (!existsSync(join(home, marker))) writeFileSync(join(home, marker), '');
}

/** Returns a folder of the cache, which `fill` makes on first use. It exists either whole or not at all. */
export async function cachedFolder(path: string, fill: (folder: string) => Promise<void>): Promise<string> {
  openCache();
  const folder = cachePath(path);
  if (existsSync(folder)) return folder;
  await mkdir(dirname(folder), { recursive: true });

  async function make(draft: string): Promise<void> {
    try {
      await fill(draft);
      await rename(draft, folder).catch((error: unknown) => {
        // Windows says EPERM where the folder is there already.
        if (!hasCode(error, 'ENOTEMPTY', 'EEXIST', 'EPERM') || !existsSync(folder)) throw error;
      });
    } finally {
      await rm(draft, { recursive: true, force: true, maxRetries: 5 });
    }
  }

  async function makeOnce(): Promise<void> {
    if (existsSync(folder)) return;
    const draft = `${folder}.draft`;
    await rm(draft, { recursive: true, force: true, maxRetries: 5 });
    await mkdir(draft);
    await make(draft);
  }

  // Only Linux has flock(1). Elsewhere two commands may both do the work, and the first to finish wins.
  if (process.platform === 'linux') await withLock(`${folder}.lock`, makeOnce, interruption);
  else await make(await mkdtemp(`${folder}.draft`));
  return folder;
}

/** A short name for the given content. */
export function contentKey(...parts: (string | Buffer)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest('hex').slice(0, 16);
}
