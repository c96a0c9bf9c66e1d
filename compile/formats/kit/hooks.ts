import { type Dictionary, quoteWord } from '../../../spec/index.ts';
import { body, call, lines, table } from '../../exec/shell.ts';
import { isGlob, type Unit } from '../../packages/contents.ts';
import type { Package } from '../../packages/package.ts';
import { accountsFile } from '../../packages/staging/file-list.ts';
import accountsScript from './accounts.sh';
import declaredScript from './declared.sh';
import partsAwk from './parts.awk';
import partsScript from './parts.sh';
import sysusersScript from './sysusers.sh';
import templateAwk from './template.awk';
import { enclosed, ifPart, part } from './template.ts';
import unitsScript from './units.sh';

/** Shell text for the moments of a package's life, as templates; empty where there is nothing to do. */
export interface Hooks {
  /** These three run in this order, with `$ACTION` exported as `install` or `upgrade`. */
  readonly preinstall: string;
  readonly postinstall: string;
  /** Once the scripts of all that it replaces have run. */
  readonly settle: string;
  /** In the release that an upgrade replaces, once the new files are there. */
  readonly superseded: string;
  /** Before its files go, or are replaced. */
  readonly leaving: string;
  /** These three run on real removal only. */
  readonly preremove: string;
  readonly postremove: string;
  readonly purge: string;
}

export interface HookOptions {
  readonly unitDir: string;
  /** The shell functions that manage services: `systemdUnits`, or others with the names of those that units.sh has. */
  readonly units: string;
  /** A command that succeeds if the package is being removed because another takes its place. */
  readonly isReplaced?: string;
}

/** `questions` defines `owned_units`, `is_abandoned UNIT` and `is_dropped UNIT`. */
export function systemdUnits(questions: string): string {
  return `${body(unitsScript)}\n${body(questions)}`;
}

/** `main` is the recipe's main package. */
export function hooksOf(main: Package, pkg: Package, options: HookOptions): Hooks {
  const { scripts } = pkg;
  const withUnits = (command: string): string => {
    if (pkg.units.some(({ name }) => !isGlob(name))) return unitCommand(pkg, options, command);
    // Only the file list knows what a glob matched, and which package took that.
    const mayHave = [main, ...main.subPackages].some(({ units }) => units.some(({ name }) => isGlob(name)));
    return mayHave ? ifPart(pkg, ['units'], unitCommand(pkg, options, command)) : '';
  };
  const purge = own(scripts.purge);
  return {
    preinstall: lines(
      hasAccounts(pkg) ? accountsOf(pkg) : ifPart(pkg, ['owners'], hasAccounts(main) ? accountsOf(main) : ''),
      part(pkg, 'accounts'),
      withUnits('expect_units'),
      own(scripts.preinstall),
    ),
    // The recipe's script comes before the units start, and after they stop: it prepares and cleans up for them.
    postinstall: lines(part(pkg, 'declared'), own(scripts.postinstall)),
    settle: lines(part(pkg, 'compile'), withUnits('settle_units')),
    leaving: part(pkg, 'bytecode'),
    superseded: withUnits('drop_units'),
    preremove: lines(withUnits('retire_units'), own(scripts.preremove)),
    postremove: lines(own(scripts.postremove), withUnits('reload_units')),
    purge: lines(
      enclosed(
        options.isReplaced ? `if ${options.isReplaced}; then exit 0; fi` : '',
        lines(purge, part(pkg, 'undeclared')),
      ),
      withUnits('forget_units'),
    ),
  };
}

export function hasAccounts({ users, groups }: Package): boolean {
  return users.length + groups.length > 0;
}

function accountsOf({ users, groups }: Package): string {
  return lines(
    body(accountsScript),
    ...groups.map(({ name, gid }) => call('add_group', name, String(gid ?? ''))),
    ...users.map(({ name, uid, home }) => call('add_user', name, String(uid ?? ''), home ?? '')),
  );
}

/** Runs a command of units.sh, with the functions that it needs and no others. A system may have no need of it. */
export function unitCommand(pkg: Package, { unitDir, units }: HookOptions, command: string): string {
  if (!units.includes(`\n${command}() `)) return '';
  const names = (wanted: (unit: Unit) => boolean): string =>
    quoteWord(pkg.units.flatMap((unit) => (wanted(unit) ? unit.name : [])).join(' '));
  const lists = `units=${names(({ name }) => !isGlob(name))} enabled=${names(({ enable }) => enable)} started=${names(({ start }) => start)}`;
  return lines(
    functionsFor(command, units),
    `package=${quoteWord(pkg.name)} unit_dir=${quoteWord(unitDir)} ${lists}`,
    part(pkg, 'units'),
    command,
  );
}

/** The paragraphs of a file of shell functions that define none, or one that the command calls, however indirectly. */
function functionsFor(command: string, library: string): string {
  const paragraphs = library.trim().split(/\n{2,}/);
  const nameOf = (paragraph: string): string | undefined => /^(\w+)\(\) [({]$/m.exec(paragraph)?.[1];
  // A set is iterated over what is added meanwhile.
  const needed = new Set([command]);
  for (const text of needed) {
    const words: readonly (string | undefined)[] = text.replace(/^ *#.*/gm, '').match(/\w+/g) ?? [];
    for (const paragraph of paragraphs) if (words.includes(nameOf(paragraph))) needed.add(paragraph);
  }
  return paragraphs.filter((paragraph) => needed.has(paragraph) || !nameOf(paragraph)).join('\n\n');
}

/** What a program needs beside it to complete the hooks: it sources parts.sh. `ownParts` is the format's awk program. */
export function partFiles(pkg: Package, ownParts: string): Dictionary<string> {
  return {
    'parts.sh': partsScript,
    'parts.awk': partsAwk,
    'own-parts.awk': ownParts,
    'template.awk': templateAwk,
    'sysusers.sh': sysusersScript,
    'declared.sh': declaredScript,
    accounts: accountsFile(pkg),
    relinked: table(pkg.upgrade.relinked),
  };
}

/**
 * In a shell of its own, so that neither an `exit` nor a stray quote reaches our part of the hook. An empty pair of
 * quotes starts each line that a format or a template could take for a directive.
 */
function own(script: string | undefined): string {
  return script?.trim() ? call('/bin/sh', '-ec', script).replace(/\n(?=[^\S\n]*[%#])/g, "\n''") : '';
}
