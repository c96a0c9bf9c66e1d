import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InvalidArgumentError } from 'commander';
import { checkContexts, parseDockerignore } from '../compile/index.ts';
import { contentTag, Failure, type TagJob } from '../pack/index.ts';
import { disk } from '../pack/runner/disk.ts';
import { type Dictionary, fail } from '../spec/index.ts';
import { asSentFromWindows, toPosix, withPosixPaths } from './system/windows-paths.ts';
import { readIfThere } from './system/write.ts';

/** `folders` has each build context under its name, and the main one as `context`. */
export async function tagOf(job: TagJob, recipePath: string, folders: Dictionary<string>): Promise<string> {
  checkContexts(job, Object.keys(folders));
  const isWindows = process.platform === 'win32';
  const files = isWindows ? asSentFromWindows(withPosixPaths(disk)) : disk;
  const own = await readIfThere(`${recipePath}.dockerignore`);
  const contexts = Object.entries(folders).map(async ([name, path]) => {
    const ignored = (name === 'context' && own) || (await readIfThere(join(path, '.dockerignore')));
    return [name, { path: isWindows ? toPosix(resolve(path)) : path, ignored: parseDockerignore(ignored) }] as const;
  });
  return contentTag(files, job, new Map(await Promise.all(contexts))).catch((error: unknown) => {
    if (error instanceof Failure) fail(error.message);
    throw error;
  });
}

export function contextArgument(given: string, earlier: Dictionary<string> = {}): Dictionary<string> {
  const [, name, folder] = /^([^=]+)=(.+)$/s.exec(given) ?? [];
  if (!name || !folder || !statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new InvalidArgumentError(
      'Pass NAME=FOLDER. If the build gets an address, pass a folder with the same files.',
    );
  return { ...earlier, [name]: folder };
}
