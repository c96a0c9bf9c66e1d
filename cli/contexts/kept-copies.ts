/**
 * An engine keeps a copy of a context, and can update it by sending only the files whose size or mtime differs. That is right
 * as long as no file gets new content under an mtime that it had in an earlier build. This module proves that, and gives
 * the frontend an id under which the engine keeps its copy. Where the proof fails, the id is new, so all is sent.
 *
 * Only builds that hold the folder's record use its id. So other folders, other engines and plain `docker build` cannot
 * spoil a copy, and a copy that has missed some builds is as good as any.
 */
import { randomUUID } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { copyKey, KEPT_COPIES, parseDockerignore } from '../../compile/index.ts';
import type { BuildArguments } from '../build-arguments.ts';
import { cachePath, contentKey, openCache } from '../cache.ts';
import { hasCode } from '../system/error-codes.ts';
import { draftIn } from '../system/write.ts';
import { type Entry, survey } from './survey.ts';

interface FolderRecord {
  readonly id: string;
  /** No file that a build with this id may have sent has a later mtime. */
  readonly latest: number;
  /** The identities of the files, as the last build found them. */
  readonly files: readonly string[];
  /** The mode of each folder that a build with this id has seen. The engine would miss a change of it. */
  readonly folders: readonly (readonly [path: string, mode: number])[];
}

export interface Lease {
  readonly id: string;
  /** Lets the next build use the id. Call it once the engine reads no more. */
  release(): void;
}

/** A smaller context is sent in less time than it takes to keep a record of it. */
const LEAST_BYTES = 1_000_000;

/** Runs a build with the flags that let the engine skip what is unchanged. */
export async function withKeptCopies(
  { places, file, args }: BuildArguments,
  build: (flags: string[]) => Promise<number>,
): Promise<number> {
  const leases = new Map<string, Lease>();
  for (const [name, place] of args.TINSMITH_RESEND ? [] : places) {
    if (!isFolder(place)) continue;
    const ignored = ignoredIn(name, place, file);
    const lease = await leaseCopy(realpathSync.native(place), name, ignored);
    if (lease) leases.set(copyKey(name, ignored), lease);
  }
  const ids = [...leases].map(([key, { id }]) => `${key}=${id}`).join(',');
  // An interruption throws, and the ids are then never used again.
  const status = await build(ids ? [`--build-arg=${KEPT_COPIES}=${ids}`] : []);
  for (const lease of leases.values()) lease.release();
  return status;
}

/** The patterns of the .dockerignore that applies to the context of this name. `file` is the recipe. */
export function ignoredIn(name: string, place: string, file: string | undefined): readonly string[] {
  const own = name === 'context' ? [`${file ?? join(place, 'Dockerfile')}.dockerignore`] : [];
  const ignoreFile = [...own, join(place, '.dockerignore')].find((path) => existsSync(path));
  return parseDockerignore(ignoreFile ? whereAllowed(() => readFileSync(ignoreFile)) : undefined);
}

export function isFolder(place: string): boolean {
  // A drive of Windows looks like the scheme of an address.
  const isAddress = !isAbsolute(place) && /^[\w-]+[:@]/.test(place);
  return place !== '-' && place !== '' && !isAddress && existsSync(place) && statSync(place).isDirectory();
}

/** Undefined where no copy of this folder can be trusted. */
export async function leaseCopy(folder: string, name: string, ignored: readonly string[]): Promise<Lease | undefined> {
  const path = cachePath('contexts', `${contentKey(folder, copyKey(name, ignored))}.json`);
  const earlier = takeRecord(path);
  const entries = survey(folder, ignored);
  if (!entries || entries.reduce((sum, { size }) => sum + size, 0) < LEAST_BYTES) return undefined;
  if (!(await hasSettled(entries))) return undefined;

  const kept = earlier && showsEveryChange(entries, earlier) ? earlier : { id: randomUUID(), latest: 0, folders: [] };
  const release = (): void => {
    // The engine may have read a file that was written during the build.
    const latest = entries.reduce((time, { mtime }) => Math.max(time, mtime), Math.max(kept.latest, Date.now() - 1));
    const modes = entries.filter(({ isFolder }) => isFolder).map(({ path, mode }) => [path, mode] as const);
    const folders = [...new Map([...kept.folders, ...modes])];
    putRecord(path, { id: kept.id, latest, folders, files: entries.map(({ identity }) => identity) });
  };
  return { id: kept.id, release };
}

/** Each file must be the very one that was recorded, or have an mtime that no engine has seen. */
function showsEveryChange(entries: readonly Entry[], { files, folders, latest }: FolderRecord): boolean {
  const [known, modes, now] = [new Set(files), new Map(folders), Date.now()];
  if (entries.some(({ isFolder, path, mode }) => isFolder && (modes.get(path) ?? mode) !== mode)) return false;
  return entries.every(
    ({ identity, mtime, ctime, isFolder }) =>
      known.has(identity) ||
      (mtime > latest && mtime <= now) ||
      // It gained or lost an entry. One that was moved has a later ctime, and another may have stood in for it during a build.
      (isFolder && mtime === ctime),
  );
}

/**
 * The kernel's clock goes in ticks, and some disks keep whole seconds. A second change within one tick gets the same
 * ctime, so the engine must not read before the tick is over. A ctime in the future means that the clock was set back.
 */
async function hasSettled(entries: readonly Entry[]): Promise<boolean> {
  const newest = entries.reduce((time, { ctime }) => Math.max(time, ctime), 0);
  if (newest > Date.now() + 1) return false;
  await setTimeout(Math.max(0, newest + (newest % 1000 === 0 ? 1020 : 20) - Date.now()));
  return true;
}

/** Takes it away in one step. So a build that runs beside this one, or after it was killed, finds none. */
function takeRecord(path: string): FolderRecord | undefined {
  return withDraft(path, (draft) => {
    renameSync(path, draft);
    return JSON.parse(readFileSync(draft, 'utf8')) as FolderRecord;
  });
}

function putRecord(path: string, record: FolderRecord): void {
  withDraft(path, (draft) => {
    openCache();
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(draft, JSON.stringify(record), { mode: 0o600 });
    renameSync(draft, path);
  });
}

function withDraft<T>(path: string, work: (draft: string) => T): T | undefined {
  const draft = draftIn(dirname(path));
  try {
    return whereAllowed(() => work(draft));
  } finally {
    if (existsSync(draft)) rmSync(draft);
  }
}

/** A record that is missing, damaged or cannot be written costs a whole transfer, and no build fails for it. */
function whereAllowed<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof SyntaxError || hasCode(error, 'ENOENT', 'EISDIR', 'EACCES', 'EROFS', 'ENOSPC', 'EDQUOT'))
      return undefined;
    throw error;
  }
}
