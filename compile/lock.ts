/** The targets that write a lock: `<distro>/lock`, `lock`, and `lock/TARGET,TARGET`. */
import { posix } from 'node:path';
import { file, formatPlatform, mkfile, type Platform, type State, scratch } from '../llb/index.ts';
import {
  choicesOf,
  type Document,
  fail,
  forDistro,
  hasOnlyVariants,
  isRefusal,
  type Recipe,
  readRecipe,
} from '../spec/index.ts';
import { defaultDistro, distroKeys, distroNamed } from './formats/index.ts';
import { emptySection, type Lock, parseLock, printLock, type Section } from './locks/file.ts';
import { lockMode } from './locks/follow.ts';
import { withPins } from './locks/images.ts';
import { mirrorOf } from './locks/mirror.ts';
import { isTools, lockCommand, type Scope, scopeNamed, scopeOf, sectionName, VARIANTS } from './locks/names.ts';
import { type Recording, recordingPins } from './locks/record.ts';
import { argumentsFor, entriesFor } from './model/arguments.ts';
import type { Options } from './model/build.ts';
import { allowing, type Host } from './model/host.ts';
import { partsOf, RELEASE, releasePlatforms } from './outputs/release/parts.ts';
import { SYSTEM_KINDS } from './outputs/system/index.ts';
import { compile } from './targets.ts';
import { machineFor } from './workers/machines.ts';

/** A section to write. Without targets, it is one to drop. */
export interface LockJob extends Scope {
  readonly targets: readonly string[];
}

const LOCK_TARGET = /^lock(?:\/(.*))?$|^([^/]+)\/lock$/;

/** A variant that is called `lock` wins over the target. */
export function isLockTarget(target: string): boolean {
  const [whole, , distro] = LOCK_TARGET.exec(target) ?? [];
  return whole !== undefined && (distro === undefined || distroKeys.includes(distro));
}

/** Undefined for any other target. `platforms` are those that the client named, if any. */
export function lockJobs(
  document: Document,
  target: string,
  platforms: readonly Platform[],
  options: Options,
): LockJob[] | undefined {
  if (!isLockTarget(target)) return undefined;
  const [, list, distro = ''] = LOCK_TARGET.exec(target) ?? [];
  const recipe = looseRecipe(document, options);
  if (recipe.variants?.[target]) return undefined;

  const { lock, isWhole } = earlierLock(document, options);
  const listed = [...lock].map(([name, { targets }]) => ({ ...scopeNamed(name), targets: [...targets] }));
  const named = distro ? [distro, ...Object.keys(recipe.variants ?? {})] : (list?.match(/[^,]+/g) ?? []);
  const isRefresh = named.length === 0 && platforms.length === 0 && listed.length > 0;
  const targets =
    named.length > 0 ? named : listed.length > 0 ? listed.flatMap((job) => job.targets) : defaults(recipe);
  const ofRelease = targets.includes(RELEASE) ? releasePlatforms(recipe, { ...options, platforms }) : undefined;
  const asked = (ofRelease ?? (platforms.length > 0 ? platforms : [options.buildPlatform])).flatMap((platform) =>
    targets
      .flatMap((one) => (recipe.variants?.[one] ? [one] : targetsOf(recipe, one, platform)))
      .filter((one) => named.length > 0 || exists(recipe, one))
      .map((one) => ({ ...scopeOf(keyOf(recipe, one), platform, options.args), targets: [one] })),
  );
  const isChosen = Object.keys(scopeOf('', options.buildPlatform, options.args).choices).length > 0;
  const added = isRefresh && !isChosen ? [] : asked;
  // What a damaged lock has cannot be kept, only written anew.
  const names = new Set([...(isRefresh || !isWhole ? listed : []), ...added].map(sectionName));
  if (names.size === 0) fail(`there is nothing to lock for ${target}: name a target that Tinsmith builds`);
  return [...names].map((name) => {
    const scope = scopeNamed(name);
    const targetsIn = (jobs: readonly LockJob[]): string[] =>
      jobs.filter((job) => sectionName(job) === name).flatMap((job) => job.targets);
    const fresh = targetsIn(added);
    if (fresh.length === 0 && !isOffered(document, scope)) return { ...scope, targets: [] };
    const own = looseRecipe(document, optionsFor(scope, options));
    return { ...scope, targets: [...new Set([...targetsIn(listed).filter((one) => exists(own, one)), ...fresh])] };
  });
}

/** Whether the recipe still has its flavor and its options. */
function isOffered(document: Document, { choices }: Scope): boolean {
  try {
    return Boolean(choicesOf(document, choices));
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return false;
  }
}

function looseRecipe(document: Document, options: Options): Recipe {
  return readRecipe(document, { args: argumentsFor('', options.buildPlatform, options), trustEmptyArguments: true });
}

function earlierLock(document: Document, options: Options): { lock: Lock; isWhole: boolean } {
  if (!document.lock || lockMode(options) === 'ignore') return { lock: new Map(), isWhole: true };
  const { lock, damage } = parseLock(document.lock);
  return { lock, isWhole: !damage };
}

/** For a first lock: the variants, the release, and the distros that the recipe names. */
function defaults(recipe: Recipe): string[] {
  const named = Object.keys(recipe.targets ?? {}).filter((key) => distroKeys.includes(key));
  if (recipe.release?.targets) named.push(RELEASE);
  return [...Object.keys(recipe.variants ?? {}), ...(named.length > 0 ? named : [defaultDistro.key])];
}

/** A distro stands for its packages, its image and its repository; `portable` for those of its first format. */
function targetsOf(recipe: Recipe, given: string, platform: Platform): string[] {
  if (given === RELEASE) return partsOf(recipe, [platform]).map(({ target }) => target);
  const key = given.replace(/\/lock$/, '');
  if (!distroKeys.includes(key)) return [given];
  if (hasOnlyVariants(recipe)) return [];
  const distro = distroNamed(key);
  const { format, hasImages, hasExtensions, repository, ownOutputs } = distro;
  const { dependencies, system } = forDistro(recipe, ...entriesFor(recipe, key, distro));
  const outputs = [
    format?.name ?? Object.keys(ownOutputs)[0],
    hasImages && 'container',
    hasExtensions && dependencies?.sysext && 'sysext',
    ...(distro.system && system && machineFor(platform) ? Object.keys(SYSTEM_KINDS) : []),
    repository && 'repo',
  ];
  return (recipe.repository ? ['repo'] : outputs).flatMap((output) => (output ? `${key}/${output}` : []));
}

function keyOf(recipe: Recipe, target: string): string {
  return recipe.variants?.[target] || !target.includes('/') ? VARIANTS : target.replace(/\/.*/, '');
}

/** Whether a target that was locked once is still Tinsmith's to build. */
function exists(recipe: Recipe, target: string): boolean {
  const key = keyOf(recipe, target);
  return key === VARIANTS ? Boolean(recipe.variants?.[target]) : !recipe.targets?.[key]?.frontend;
}

function optionsFor({ choices }: Scope, options: Options): Options {
  const { TINSMITH_FLAVOR: _flavor, TINSMITH_OPTIONS: _options, ...args } = options.args;
  return { ...options, args: { ...args, ...choices } };
}

/** The whole lock, with these sections written anew. */
export async function writeLock(
  document: Document,
  jobs: readonly LockJob[],
  options: Options,
  host: Host,
): Promise<State> {
  const lock = new Map(earlierLock(document, options).lock);
  const written = jobs.map(async (job) => {
    const name = sectionName(job);
    if (job.targets.length === 0) lock.delete(name);
    else lock.set(name, await record(document, job, lock.get(name), optionsFor(job, options), host));
  });
  await Promise.all(written);
  const name = `${posix.basename(document.file.name)}.lock`;
  return file(scratch, [mkfile(`/${name}`, printLock(lock))], { name: `write ${name}` });
}

/** Compiles the targets, and builds no more of them than it takes to learn what they install. */
async function record(
  document: Document,
  job: LockJob,
  earlier: Section | undefined,
  options: Options,
  given: Host,
): Promise<Section> {
  const { targets, platform } = job;
  const section = { ...emptySection(), targets: new Set(targets) };
  const names = { file: `${document.file.name}.lock`, command: lockCommand(document.file.name, job, platform) };
  // A lock makes none of its targets, so what would be wrong with one is no fault of the lock.
  const warn: Host['warn'] = (finding) => given.warn({ ...finding, onlyWarns: true });
  const host = allowing({ ...given, audit() {}, warn }, looseRecipe(document, options));
  const pass = async (buildPlatform: Platform, settled?: Recording['settled']): Promise<void> => {
    const recording = { scope: job, section, earlier, mirror: mirrorOf(options.args), settled };
    const pinned = withPins({ ...host, isDryRun: Boolean(settled) }, recordingPins(host, names, recording));
    await Promise.all(
      targets.map((target) => compile(document, target, platform, { ...options, buildPlatform }, pinned)),
    );
    section.builders.add(formatPlatform(buildPlatform));
  };

  await pass(options.buildPlatform);
  // A machine of the target's own kind packs and signs with other tools. Where those can be emulated, they are added.
  const roles = [...section.installs.keys()];
  const isEmulated = roles.some((role) => isTools(role) && !role.includes(' for '));
  if (isEmulated && !section.builders.has(formatPlatform(platform))) await pass(platform, new Set(roles));
  return section;
}
