/**
 * buildx writes over whatever is in an output folder, and may stop halfway. So it gets a draft folder in there, from which the
 * result is put in place once it is whole.
 */
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { mkdir, readdir, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { isLockTarget } from '../../compile/index.ts';
import { RELEASE_RECORD } from '../../pack/index.ts';
import { readBuildArguments, redirected } from '../build-arguments.ts';
import { Failure } from '../failure.ts';
import { isDated } from '../source-date.ts';
import { onCodes } from '../system/error-codes.ts';
import { draftIn, type Replacement, readIfThere, replaceFiles } from '../system/write.ts';
import { grantingAccess } from './access.ts';
import { keepingArchives } from './archives.ts';
import { tellIfFull, watchingDisks } from './full-disk.ts';
import { checkOurs, isOurs, type TextResult } from './ours.ts';
import { filesBelow, placePackages } from './packages.ts';

export interface Delivered {
  readonly destination: string;
  /** The entries of that folder which the build has given. */
  readonly names: readonly string[];
}

/** Of a folder's entries. They tell what has been written since. */
type ChangeTimes = ReadonlyMap<string, number | undefined>;

/** Runs a build with these arguments, and delivers its result if it succeeds. */
export async function delivering(
  args: string[],
  build: (args: string[]) => Promise<number>,
): Promise<{ status: number; delivered: Delivered[] }> {
  const request = readBuildArguments(args);
  const { target = '', builds, destinations, file } = request;
  const kind = builds ? kindOf(target) : undefined;
  if (builds) for (const destination of destinations) await checkDestination(target, destination, file);
  const earlier = new Map(await Promise.all(destinations.map(async (one) => [one, await changeTimes(one)] as const)));
  const drafts = new Map<string, string>();
  const draftFor = (folder: string): string =>
    drafts.set(folder, drafts.get(folder) ?? draftIn(folder)).get(folder) ?? '';
  const keepsTimes = isDated(request);
  const grants = new Map(destinations.map((one) => [one, grantingAccess(one)]));
  const delivered: Delivered[] = [];

  async function deliver(destination: string, times: ChangeTimes): Promise<string[]> {
    const draft = drafts.get(destination);
    if (!draft || !kind) return changedSince(times, destination);
    const names = existsSync(draft) ? readdirSync(draft) : [];
    if (names.length === 0) return [];
    if (kind !== 'packages') await placeTexts(kind, draft, destination, times);
    placePackages(draft, destination, keepsTimes);
    return names;
  }

  try {
    const own = kind ? redirected(args, 'folder', draftFor) : args;
    const status = await watchingDisks(destinations, () => keepingArchives(own, build));
    for (const [destination, times] of earlier) {
      if (status === 0) delivered.push({ destination, names: await deliver(destination, times) });
      else await tellIfFull(destination);
    }
    return { status, delivered };
  } finally {
    for (const draft of drafts.values()) if (existsSync(draft)) rmSync(draft, { recursive: true });
    for (const [folder, grant] of grants)
      grant(delivered.find(({ destination }) => destination === folder)?.names ?? []);
  }
}

/** A report and the files of a `debug` target have names that the user's own may have too. */
async function checkDestination(target: string, destination: string, recipe = 'Dockerfile'): Promise<void> {
  const report = join(destination, 'report.txt');
  if (/.\/verify$/.test(target)) checkOurs('report', report, await readIfThere(report));
  const page = join(destination, 'index.html');
  if (target === 'release' && existsSync(page) && !existsSync(join(destination, RELEASE_RECORD)))
    throw new Failure(`a release would write over ${page}, which is not from one: give -o a folder of its own`);
  if (/(^|\/)debug\//.test(target) && !target.startsWith('lock/') && resolve(dirname(recipe)) === resolve(destination))
    throw new Failure(`${target} would write over the files beside ${recipe}: give -o a folder of its own`);
}

/** Undefined for a whole file system, such as an image's or the sources', which buildx writes by itself. */
function kindOf(target: string): TextResult | 'packages' | undefined {
  if (target.startsWith('deploy/')) return 'manifest';
  if (target === 'release') return 'packages';
  if (isLockTarget(target)) return 'lock';
  const isTree = !target.includes('/') || /(^|\/)(debug|container|worker)(\/|$)/.test(target);
  return isTree && !target.includes('/repo/') ? undefined : 'packages';
}

/** Takes the locks or the manifests out of the draft. Other files, such as attestations, stay there. */
async function placeTexts(kind: TextResult, draft: string, destination: string, times: ChangeTimes): Promise<void> {
  const edited = await changedSince(times, destination);
  const files: Replacement[] = [];
  for (const name of filesBelow(draft).filter((one) => kind === 'manifest' || one.endsWith('.lock'))) {
    const [path, content] = [join(destination, name), readFileSync(join(draft, name))];
    if (!isOurs(kind, content)) continue;
    rmSync(join(draft, name));
    const was = await readIfThere(path);
    checkOurs(kind, path, was);
    if (edited.includes(name) && !was?.equals(content))
      throw new Failure(`${path} was changed while the build ran, so nothing was written: build again`);
    files.push({ path, content, was });
  }
  for (const { path } of files) await mkdir(dirname(path), { recursive: true });
  replaceFiles(files);
}

async function changeTimes(folder: string): Promise<ChangeTimes> {
  const names = await readdir(folder).catch(onCodes(['ENOTDIR', 'ENOENT', 'EACCES'], []));
  const stats = await Promise.all(
    names.map((name) => stat(join(folder, name)).catch(onCodes(['ENOENT', 'ENOTDIR', 'ELOOP', 'EACCES'], undefined))),
  );
  return new Map(names.map((name, index) => [name, stats[index]?.ctimeMs]));
}

async function changedSince(times: ChangeTimes, folder: string): Promise<string[]> {
  return [...(await changeTimes(folder))].flatMap(([name, time]) => (time === times.get(name) ? [] : name));
}
