/** Copies a compiler cache into a layer, or out of one. A compiler of another build may be using the cache meanwhile. */
import { randomUUID } from 'node:crypto';
import { posix } from 'node:path';
import { type FileSystem, filesBelow } from '../files/file-system.ts';
import { compareText, type Path } from '../files/text.ts';
import type { System } from '../system.ts';

export interface CopyCacheJob {
  /** The cache's id. The engine leaves a mount's id out of a vertex's key, so only this tells two copies apart. */
  readonly id: string;
  readonly from: Path;
  readonly to: Path;
  /** In bytes. */
  readonly limit: number;
}

/**
 * Takes the newest files that fit the limit, and adds those that `to` lacks. Each keeps its time, in which the tools
 * record its last use. Folders get a fixed time, so that the same files make the same layer.
 */
export function copyCache({ from, to, limit }: CopyCacheJob, { files }: System): void {
  const entries = filesBelow(files, from)
    .flatMap((path) => {
      const status = files.status(`${from}/${path}`);
      return status ? { path, size: status.size, time: Math.floor(status.time) } : [];
    })
    .sort((a, b) => b.time - a.time || compareText(a.path, b.path));
  const folders = new Set<Path>();
  let room = limit;
  for (const { path, size, time } of entries) {
    if (size > room) continue;
    room -= size;
    if (files.status(`${to}/${path}`)) continue;
    for (let folder = posix.dirname(path); folder !== '.'; folder = posix.dirname(folder)) folders.add(folder);
    copyWhole(files, `${from}/${path}`, `${to}/${path}`, time);
  }
  for (const folder of folders) files.setTime(`${to}/${folder}`, 0);
}

/** No reader sees a part of the file. One that its tool has just evicted is left out. */
function copyWhole(files: FileSystem, from: Path, to: Path, time: number): void {
  const draft = `${posix.dirname(to)}/.${randomUUID()}`;
  files.makeFolder(posix.dirname(to));
  try {
    files.copy(from, draft);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return;
    throw error;
  }
  files.setTime(draft, time);
  files.move(draft, to);
}
