/** The audit of the file list. It runs in the frontend, and so also when everything comes from the cache. */

import type { Listed } from '../../../pack/index.ts';
import { merged, printable } from '../../../pack/index.ts';
import { type Location, locate, type Problem, RecipeError } from '../../../spec/index.ts';
import { allowanceFor } from '../../model/warnings.ts';
import { unknownAccount } from './accounts.ts';
import type { AuditInput, Check, Surroundings } from './check.ts';
import { newerGlibc, newerThanDistros } from './glibc.ts';
import { linkChecks } from './links.ts';
import { moduleChecks } from './modules.ts';
import { outsideDestdir } from './outside.ts';
import { pathChecks } from './paths.ts';
import { programChecks } from './programs.ts';
import { upgradeProblems } from './upgrade.ts';

const CHECKS: readonly Check[] = [
  ...pathChecks,
  ...linkChecks,
  ...programChecks,
  ...moduleChecks,
  newerGlibc,
  newerThanDistros,
];
const MOST_NAMED = 5;

/** Gives its findings to the host, and throws what no recipe can allow. */
export function audit(input: AuditInput): void {
  const { build, pkg, format, list } = input;
  const entries = list.filter(({ category }) => category !== 'symbols' && category !== 'shared');
  const [installed, parents] = [new Map<string, Listed>(), new Set<string>()];
  for (const one of list) {
    if (one.category !== 'outside') installed.set(merged(one.path), one);
    parents.add(one.path.slice(0, one.path.lastIndexOf('/')));
  }
  const installedAt: Surroundings['installedAt'] = (path) => installed.get(merged(path));
  const main: Surroundings = { ...input, holder: pkg, installedAt, isLeaf: ({ path }) => !parents.has(path) };
  const others = new Map(pkg.subPackages.map((holder) => [holder.name, { ...main, holder }]));
  const lineOf = linesIn(input);

  const refused: Problem[] = upgradeProblems(build.recipe, installedAt);
  for (const { name, message, isOfUnpackaged = false, finds, onlyWarns, at } of [
    outsideDestdir(list),
    ...CHECKS,
    ...format.checks,
  ]) {
    const isAllowed = name && allowanceFor(build.host, name);
    const cases: Case[] = [];
    for (const entry of entries) {
      const around = others.get(entry.package) ?? main;
      const found = (entry.category === 'outside') === isOfUnpackaged && finds(entry, around);
      if (!found || isAllowed?.(namesOf(entry))) continue;
      const text = printable(found === true ? entry.path : `${entry.path} (${found})`);
      cases.push({
        entry,
        text,
        at: at?.(entry, around) ?? lineOf(entry),
        onlyWarns: Boolean(onlyWarns?.(entry, around)),
      });
    }
    for (const [first, ...more] of alike(cases)) {
      const problem = { message: `${enumerate([first, ...more].map(({ text }) => text))}: ${message}`, at: first.at };
      const paths = more.length === 0 ? namesOf(first.entry) : undefined;
      if (name) build.host.warn({ name, ...problem, paths, onlyWarns: first.onlyWarns });
      else refused.push(problem);
    }
  }
  judgeAccounts(input, entries, lineOf);
  if (refused.length > 0) throw new RecipeError(refused);
}

/** A file that a check has found. */
interface Case {
  readonly entry: Listed;
  readonly text: string;
  readonly at: Location | undefined;
  readonly onlyWarns: boolean;
}

/** The cases of one line and one severity share a message. */
function alike(cases: readonly Case[]): [Case, ...Case[]][] {
  const groups: [Case, ...Case[]][] = [];
  for (const one of cases) {
    const group = groups.find(([{ at, onlyWarns }]) => at === one.at && onlyWarns === one.onlyWarns);
    if (group) group.push(one);
    else groups.push([one]);
  }
  return groups;
}

/** A pattern of `allow` may name a file in /bin or /lib by either of its paths. */
function namesOf({ path }: Listed): string[] {
  return [path, merged(path)];
}

export function enumerate(paths: readonly string[]): string {
  const more = paths.length - MOST_NAMED;
  return paths.slice(0, MOST_NAMED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** An entry's line is that of its artifact, or of the step that installed it. */
function linesIn({ build: { recipe }, pkg, steps }: AuditInput): (entry: Listed) => Location | undefined {
  const artifacts = new Map(pkg.contents.map(({ origin, at }) => [origin, at]));
  // One that edits files is not watched.
  const edit = steps.findLast(({ command, script }) => command === undefined && script === undefined);
  return ({ origin, traits }) =>
    artifacts.get(origin) ?? locate(steps[traits.step ?? -1] ?? edit) ?? locate(recipe, 'build');
}

function judgeAccounts(
  { build, pkg, format }: AuditInput,
  entries: readonly Listed[],
  lineOf: ReturnType<typeof linesIn>,
): void {
  const declared = entries
    .flatMap(({ traits }) => traits.accounts ?? [])
    .flatMap(({ users, groups, members }) => [
      ...[...users, ...groups].map(({ name }) => name),
      ...members.flatMap(({ user, group }) => [user, group]),
    ]);
  const isAllowed = allowanceFor(build.host, 'unknown-account');
  const owners = new Map<string, Listed>();
  for (const one of entries) if (!isAllowed(namesOf(one))) for (const owner of ownersIn(one)) owners.set(owner, one);
  for (const [owner, entry] of owners) {
    const [user, group] = owner.split(':');
    const at = pkg.adjustments.find((given) => given.user === user || given.group === group)?.at ?? lineOf(entry);
    const finding = unknownAccount(build.recipe, declared, { user, group, at }, format.lackedAccounts);
    if (finding) build.host.warn({ ...finding, paths: namesOf(entry) });
  }
}

/** Each as `user:group`: its own, and those of the folders that it declares. */
function ownersIn({ category, user, group, traits: { folders = [] } }: Listed): string[] {
  return category === 'outside' ? [] : [{ user, group }, ...folders].map((one) => `${one.user}:${one.group}`);
}
