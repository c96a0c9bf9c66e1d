import { quoteWord } from '../../../spec/index.ts';
import { body, call, lines } from '../../exec/shell.ts';
import type { Package } from '../../packages/package.ts';
import accountsScript from './accounts.sh';
import unitsScript from './units.sh';

/**
 * Shell text for the four moments of a package's life; empty where there is nothing to do. A format runs the first two
 * with `$ACTION` exported as `install` or `upgrade`, and the last two on real removal only.
 */
export type Hooks = Readonly<Record<'preinstall' | 'postinstall' | 'preremove' | 'postremove', string>>;

export function hooksOf(pkg: Package, unitDir: string): Hooks {
  const { scripts, units } = pkg;
  const names = (wanted: (unit: (typeof units)[number]) => boolean): string[] =>
    units.filter(wanted).map(({ name }) => name);
  const accounts = [
    ...pkg.groups.map(({ name, gid }) => call('add_group', name, String(gid ?? ''))),
    ...pkg.users.map(({ name, uid, home }) => call('add_user', name, String(uid ?? ''), home ?? '')),
  ];
  const withUnits = (...calls: string[]): string =>
    units.length > 0 ? lines(body(unitsScript), `unit_dir=${quoteWord(unitDir)}`, ...calls) : '';
  return {
    preinstall: lines(accounts.length > 0 ? body(accountsScript) : '', ...accounts, own(scripts.preinstall)),
    // The recipe's script comes before the units start, and after they stop: it prepares and cleans up for them.
    postinstall: lines(
      own(scripts.postinstall),
      withUnits(
        call('enable_units', ...names(({ enable }) => enable)),
        call('start_units', ...names(({ start }) => start)),
      ),
    ),
    preremove: lines(withUnits(call('retire_units', ...names(() => true))), own(scripts.preremove)),
    postremove: lines(own(scripts.postremove), withUnits('reload_units')),
  };
}

/**
 * In a shell of its own, so that neither an `exit` nor a stray quote reaches our part of the hook. An empty pair of
 * quotes starts each line that a format could take for a directive.
 */
function own(script: string | undefined): string {
  return script?.trim() ? call('/bin/sh', '-ec', script).replace(/\n(?=[^\S\n]*[%#])/g, "\n''") : '';
}
