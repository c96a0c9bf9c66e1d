/** The audit of the file list. It runs in the frontend, and so also when everything comes from the cache. */
import { type Location, locate, type Problem, RecipeError } from '../../../spec/index.ts';
import type { Listed } from '../staging/file-list.ts';
import { unknownAccount } from './accounts.ts';
import type { Check, Subject, Surroundings } from './check.ts';
import { merged } from './merged.ts';
import { moduleChecks } from './modules.ts';
import { pathChecks } from './paths.ts';
import { programChecks } from './programs.ts';
import { upgradeProblems } from './upgrade.ts';

const CHECKS: readonly Check[] = [...pathChecks, ...programChecks, ...moduleChecks];
const MOST_NAMED = 5;

/** Warns through the host, and throws what it refuses. */
export function audit(subject: Subject): void {
  const { build, pkg, format, list } = subject;
  const entries = list.filter(({ role }) => role !== 'symbols' && role !== 'shared');
  const staged = list.filter(({ role }) => role !== 'outside');
  const installed = new Map(staged.map((one) => [merged(one.path), one]));
  const installedAt: Surroundings['installedAt'] = (path) => installed.get(merged(path));
  const parents = new Set(list.map(({ path }) => path.slice(0, path.lastIndexOf('/'))));
  const main: Surroundings = { ...subject, holder: pkg, installedAt, isLeaf: ({ path }) => !parents.has(path) };
  const others = new Map(pkg.subPackages.map((holder) => [holder.name, { ...main, holder }]));
  const lineOf = linesIn(subject);

  const refused: Problem[] = upgradeProblems(build.recipe, installedAt);
  for (const { name, message, isOfUnpackaged = false, finds, at } of [...CHECKS, ...format.checks]) {
    const byLine = new Map<Location | undefined, string[]>();
    for (const entry of entries) {
      const around = others.get(entry.package) ?? main;
      const found = (entry.role === 'outside') === isOfUnpackaged && finds(entry, around);
      if (!found) continue;
      const line = at?.(entry, around) ?? lineOf(entry);
      if (!byLine.has(line)) byLine.set(line, []);
      byLine.get(line)?.push(found === true ? entry.path : `${entry.path} (${found})`);
    }
    for (const [line, paths] of byLine) {
      const problem = { message: `${enumerate(paths)}: ${message}`, at: line };
      if (name) build.host.warn({ name, ...problem });
      else refused.push(problem);
    }
  }
  warnOfAccounts(subject, entries, lineOf);
  if (refused.length > 0) throw new RecipeError(refused);
}

function enumerate(paths: readonly string[]): string {
  const more = paths.length - MOST_NAMED;
  return paths.slice(0, MOST_NAMED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** An entry's line is that of its artifact, or of the step that installed it. */
function linesIn({ build: { recipe }, pkg, steps }: Subject): (entry: Listed) => Location | undefined {
  const artifacts = new Map(pkg.contents.map(({ origin, at }) => [origin, at]));
  // One that edits files is not watched.
  const edit = steps.findLast(({ command, script }) => command === undefined && script === undefined);
  return ({ origin, traits }) =>
    artifacts.get(origin) ?? locate(steps[Number(traits.step?.[0])] ?? edit) ?? locate(recipe, 'build');
}

function warnOfAccounts(
  { build, pkg, format }: Subject,
  entries: readonly Listed[],
  lineOf: ReturnType<typeof linesIn>,
): void {
  const declared = entries
    .flatMap(({ traits }) => [...(traits.user ?? []), ...(traits.group ?? []), ...(traits.member ?? [])])
    .flatMap((fields) => fields.split(':', 2));
  const owners = new Map(entries.flatMap((one) => ownersIn(one).map((owner) => [owner, one])));
  for (const [owner, entry] of owners) {
    const [user, group] = owner.split(':');
    const at = pkg.adjustments.find((given) => given.user === user || given.group === group)?.at ?? lineOf(entry);
    const warning = unknownAccount(build.recipe, declared, { user, group, at }, format.lackedAccounts);
    if (warning) build.host.warn(warning);
  }
}

/** Each as `user:group`: its own, and those of the folders that it declares. */
function ownersIn({ role, user, group, traits: { folder = [] } }: Listed): string[] {
  return role === 'outside' ? [] : [`${user}:${group}`, ...folder.map((one) => one.split(':').slice(1, 3).join(':'))];
}
