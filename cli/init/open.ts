/** Reads a project from its folder, without what git ignores. */
import { closeSync, openSync, readdirSync, readFileSync, readSync, realpathSync, statSync } from 'node:fs';
import { basename, join, posix, relative, sep } from 'node:path';
import { decodeText } from '../../spec/index.ts';
import { hasCode } from '../system/error-codes.ts';
import { tryRun } from '../system/run.ts';
import { type Division, divideWithoutGit, excludesFor, type Found, linesFor } from './ignored.ts';
import type { Project } from './project.ts';

const LARGEST = 1_000_000;
/** These folders hold no sources, and are too large to walk. */
const DOWNLOADED = /(^|\/)(\.git|node_modules|\.venv|\.tox|__pycache__)$/;
/** The magic numbers of ELF, `ar`, Mach-O and a Java class. */
const COMPILED = /^(7f454c46|213c6172|c[ef]faedfe|cafebabe)/;

export async function openProject(folder: string): Promise<{ project: Project; excludes: string[] }> {
  const texts = new Map<string, string>();
  const read = (path: string): string => {
    const text = texts.get(path) ?? readText(join(folder, path));
    texts.set(path, text);
    return text;
  };
  const isCompiled = (path: string): boolean => COMPILED.test(headOf(join(folder, path)));
  const division = (await divideByGit(folder, isCompiled)) ?? divideWithoutGit(walk(folder, ''), read, isCompiled);
  const depth = (path: string): number => path.split('/').length;
  const files = [...division.wanted].sort().sort((a, b) => depth(a) - depth(b));
  const wanted = new Set(files);
  // A folder at the top may be a link to another of the project, as debian/ often is.
  const realOf = (path: string): string => relative(realpathSync(folder), realpathSync(join(folder, path)));
  const isWanted = (path: string): boolean =>
    wanted.has(path) ||
    (wanted.has(path.replace(/\/.*/s, '')) &&
      unlessUnreadable(() => wanted.has(realOf(path).replaceAll(sep, '/')), false));
  return {
    project: { folder: basename(folder), files, read: (path) => (isWanted(path) ? read(path) : '') },
    excludes: excludesFor(division, read),
  };
}

export async function askGit(folder: string, ...args: string[]): Promise<string | undefined> {
  const { status, stdout } = await tryRun(['git', '-c', 'core.fsmonitor=false', ...args], { cwd: folder });
  return status === 0 ? stdout : undefined;
}

/** Undefined where git tracks nothing here, as in an archive that was unpacked inside some other repository. */
async function divideByGit(folder: string, isCompiled: (path: string) => boolean): Promise<Division | undefined> {
  const list = async (...flags: string[]): Promise<string[]> =>
    (await askGit(folder, 'ls-files', '-z', ...flags))?.split('\0').filter(Boolean) ?? [];
  const [tracked, others, ignored] = await Promise.all([
    list('--recurse-submodules'),
    list('--others', '--exclude-standard'),
    list('--others', '--exclude-standard', '--ignored', '--directory'),
  ]);
  if (tracked.length === 0) return undefined;
  const built = others.filter(isCompiled);
  const parts = (await askGit(folder, 'rev-parse', '--show-prefix'))?.match(/[^/\n]+\//g) ?? [];
  const above = parts.map((_, index) =>
    linesFor(readText(join(folder, '../'.repeat(parts.length - index), '.gitignore')), parts.slice(index).join('')),
  );
  return {
    inherited: above.join('\n'),
    wanted: [...tracked, ...others.filter((path) => !built.includes(path))],
    unwanted: [...ignored, ...built],
  };
}

function walk(root: string, folder: string): Found[] {
  const entries = unlessUnreadable(() => readdirSync(join(root, folder), { withFileTypes: true }), undefined);
  // Build tools mark the folders that are theirs alone.
  const isBuilt = entries?.some(({ name }) => ['CACHEDIR.TAG', 'CMakeCache.txt', 'meson-private'].includes(name));
  if (folder && (!entries || isBuilt)) return [{ path: folder, kind: 'built folder' }];
  if (folder && entries?.length === 0) return [{ path: folder, kind: 'empty folder' }];
  return (entries ?? []).flatMap((entry) => {
    const path = posix.join(folder, entry.name);
    if (DOWNLOADED.test(path)) return { path, kind: 'built folder' } as const;
    return entry.isDirectory() ? walk(root, path) : { path, kind: 'file' };
  });
}

function readText(path: string): string {
  const text = unlessUnreadable(() => (isSmallFile(path, LARGEST) ? decodeText(readFileSync(path)) : ''), '');
  const isBinary = text.includes('\0');
  return isBinary ? '' : text;
}

function headOf(path: string): string {
  return unlessUnreadable(() => {
    if (!isSmallFile(path, Number.POSITIVE_INFINITY)) return '';
    const [head, descriptor] = [Buffer.alloc(4), openSync(path, 'r')];
    readSync(descriptor, head);
    closeSync(descriptor);
    return head.toString('hex');
  }, '');
}

function isSmallFile(path: string, most: number): boolean {
  const stats = statSync(path);
  return stats.isFile() && stats.size <= most;
}

function unlessUnreadable<T>(action: () => T, otherwise: T): T {
  try {
    return action();
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR', 'EACCES', 'ELOOP')) return otherwise;
    throw error;
  }
}
