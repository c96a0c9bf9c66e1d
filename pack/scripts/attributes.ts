/**
 * The part of a package's scripts that sets modes, owners and capabilities. Each package manager forgets either the new
 * release's or the administrator's somewhere, so the scripts merge the two for every folder and configuration file.
 */
import type { Path } from '../files/text.ts';
import { body, call, functionsFor, lines } from '../shell.ts';
import { hasAttributes, type Listed } from '../staging/file-list.ts';
import { type Accounts, idsOf, ownerOf } from '../staging/job.ts';
import attributesScript from './attributes.sh';

/** How one package manager takes part. */
export interface AttributeRules {
  /** A shell word for the file in which the script before the unpacking leaves its plan. */
  readonly plan: string;
  /** Shell text that defines `earlier_attributes`, which prints the rows of the installed release. */
  readonly earlier: string;
  /** True if the archive gives every file to root. */
  readonly lacksOwners: boolean;
  /** True if it leaves a folder or a link that is there already with the mode and owner that it has. */
  readonly skipsExisting: boolean;
}

export interface AttributeHooks {
  /** These two are empty where the package manager alone gets it right. */
  readonly plan: string;
  /** `before` may set `$exempt`, or call `keep_deleted`. */
  apply(before?: string): string;
}

const SET_ID = 0o6000;

export function attributeHooks(files: readonly Listed[], accounts: Accounts, rules: AttributeRules): AttributeHooks {
  const needsScript = (one: Listed): boolean => isMerged(one) || (rules.lacksOwners && hasAttributes(one));
  // The earlier release may have given any folder or link to an account.
  const isSkipped = (one: Listed): boolean => isOwnFolder(one) || one.kind === 'link';
  const listed = files.filter((one) => needsScript(one) || (rules.skipsExisting && isSkipped(one)));
  const run = (...parts: string[]): string =>
    listed.length > 0
      ? lines(functionsFor(lines(parts.at(-1) ?? ''), body(attributesScript)), `plan=${rules.plan}`, parts)
      : '';
  const wanted = lines('wanted_attributes() {', printRows(listed, accounts, 'wanted'), '}');
  const own = Object.entries(idsOf(accounts)).map(([kind, ids]) => `own_${kind}s=${call([...ids.keys()].join(' '))}`);
  return {
    plan: run(rules.earlier, ...own, wanted, 'plan_attributes'),
    apply: (before = '') => run(lines(before, 'set_attributes')),
  };
}

/** For a package manager that keeps no modes and owners: a command that prints them for the next release. */
export function printShipped(files: readonly Listed[], accounts: Accounts): string {
  const merged = files.filter(isMerged);
  return merged.length > 0 ? printRows(merged, accounts, 'earlier') : '';
}

/** A group, so that it can be redirected. */
function printRows(entries: readonly Listed[], accounts: Accounts, source: 'earlier' | 'wanted'): string {
  const rows = entries.map((entry) => {
    const { path, kind, mode, capabilities } = entry;
    const { user, group } = ownerOf(entry, accounts);
    const spelt = kind === 'link' ? ['link', 'link'] : [kindOf(entry), mode.toString(8)];
    return [path, source, ...spelt, user, group, ...(capabilities ? [capabilities] : [])].join('\t');
  });
  return lines("  cat <<'END'", rows, 'END');
}

function kindOf({ kind, category, mode }: Listed): 'folder' | 'config' | 'file' {
  if (kind === 'folder') return 'folder';
  return kind === 'file' && category === 'config' && !(mode & SET_ID) ? 'config' : 'file';
}

function isOwnFolder({ kind, category }: Listed): boolean {
  return kind === 'folder' && category !== 'shared';
}

/** Root's plain folders among the programs are left out, so that an rpm of programs alone needs no script. */
function isMerged(entry: Listed): boolean {
  if (!isOwnFolder(entry)) return kindOf(entry) === 'config';
  return hasAttributes(entry) || entry.mode !== 0o755 || !PROGRAMS.test(entry.path);
}

const PROGRAMS = /^\/(usr|opt|lib(32|64)?)\//;

/** Until the script has given a file its owner, a set-id bit would be root's. */
export function packedMode(entry: Listed): number {
  return hasAttributes(entry) && entry.kind !== 'folder' ? entry.mode & ~SET_ID : entry.mode;
}

/** A shell word for a plan that has to last for one run of the package manager. */
export function planInRun(name: string): Path {
  return call(`/run/tinsmith-plan.${name}`);
}
