import type { Path } from '../../files/text.ts';
import { type AttributeRules, attributeHooks, printShipped } from '../../scripts/attributes.ts';
import { hooksOf, shellScript } from '../../scripts/hooks.ts';
import { makeWay, relinking } from '../../scripts/relink.ts';
import { managedUnits, systemd, unitCommand } from '../../scripts/units.ts';
import { body, call, enclosed, lines } from '../../shell.ts';
import { filesOf, type Listed } from '../../staging/file-list.ts';
import attributesScript from './attributes.sh';
import type { DebPackage, DebRelease } from './release.ts';
import relinkScript from './relink.sh';
import unitQuestions from './units.sh';

/**
 * dpkg tells postinst of an earlier version even when that was removed, and only its configuration stayed. preinst can
 * tell the two apart, and leaves this note.
 */
const REINSTALLING = '"/var/lib/misc/$DPKG_MAINTSCRIPT_PACKAGE.reinstalling"';

/** dpkg keeps no modes and owners. So prerm leaves its release's here, for the preinst that follows. */
const SHIPPED = '/run/tinsmith-shipped';
const OWN_SHIPPED = `"${SHIPPED}.$DPKG_MAINTSCRIPT_PACKAGE"`;

const ATTRIBUTES: AttributeRules = {
  // A machine may restart between the unpacking and postinst.
  plan: '"/var/lib/misc/$DPKG_MAINTSCRIPT_PACKAGE:$DPKG_MAINTSCRIPT_ARCH.plan"',
  earlier: lines(`shipped=${SHIPPED}`, body(attributesScript)),
  lacksOwners: true,
  skipsExisting: true,
};

const OVERRIDDEN = "exempt=$(dpkg-statoverride --list | cut -d ' ' -f 4-)";

/** By name, and only those that do something. */
export function maintainerScripts(
  release: DebRelease,
  pkg: DebPackage,
  list: readonly Listed[],
): [name: string, text: string][] {
  const units = systemd(release.unitFolder, unitQuestions);
  const hooks = hooksOf(pkg, { accounts: release.accounts, list }, units, hasSuccessor(pkg.name));
  const files = filesOf(list, pkg.name);
  const relink = relinkHooks(
    pkg.removed,
    files.filter(({ path }) => pkg.relinked.includes(path)),
  );
  const attributes = attributeHooks(files, release.accounts, ATTRIBUTES);
  const shipped = printShipped(files, release.accounts);
  const forgetShipped = attributes.plan && `rm -f ${OWN_SHIPPED}`;
  // A unit that moves to a sub-package may be gone before that one's preinst can see its state.
  const moved =
    pkg.name === release.name
      ? managedUnits(
          release.packages.flatMap((one) => (one === pkg ? [] : one.units)),
          [],
        )
      : [];
  const readsAction = hooks.managesUnits || Boolean(pkg.scripts.postinstall?.trim());
  const upon = (argument: string, text: string): string => enclosed(`if [ "$1" = ${argument} ]; then`, text, 'fi');
  const scripts = {
    preinst: lines(
      enclosed(
        'case $1 in install | upgrade) export ACTION="$1" ;; *) exit 0 ;; esac',
        lines(
          readsAction ? `if [ "$1" = install ] && [ -n "$2" ]; then : >${REINSTALLING}; fi` : '',
          unitCommand(pkg.name, moved, units, 'hand_over_units'),
          hooks.preinstall,
          unitCommand(pkg.name, managedUnits(pkg.units, files), units, 'distrust_foreign_prerm'),
          relink.begin,
          attributes.plan,
        ),
      ),
    ),
    postinst: lines(
      enclosed(
        `if [ "$1" = configure ] && { [ -z "$2" ] || [ -e ${REINSTALLING} ]; }; then export ACTION=install; else export ACTION=upgrade; fi`,
        // After a removal or an upgrade that failed, the units get their state back too.
        lines(
          upon(
            'configure',
            lines(relink.finish, hooks.accounts.settle, attributes.apply(OVERRIDDEN), hooks.postinstall),
          ),
          hooks.settle,
        ),
      ),
      readsAction ? `rm -f ${REINSTALLING}` : '',
      forgetShipped,
    ),
    prerm: lines(
      enclosed('[ "$1" = failed-upgrade ] || {', shipped, `} >${OWN_SHIPPED}`),
      upon('remove', hooks.preremove),
      hooks.leaving,
    ),
    postrm: lines(
      upon('upgrade', hooks.superseded),
      upon('remove', hooks.postremove),
      upon(
        'purge',
        lines(
          forgetShipped,
          pkg.removed.map((path) => call('rm', '-f', `${path}.dpkg-bak`)),
          hooks.purge,
        ),
      ),
      enclosed('case $1 in abort-*)', relink.undo, 'esac'),
      attributes.plan && `[ "$1" = upgrade ] || [ "$1" = failed-upgrade ] || rm -f ${ATTRIBUTES.plan}`,
    ),
  };
  return Object.entries(scripts).flatMap(([name, text]) => (text ? [[name, shellScript(text)]] : []));
}

/** dpkg would keep an old configuration file, a link where a folder is to be, and a folder where a link is to be. */
function relinkHooks(removed: readonly Path[], files: readonly Listed[]): Record<'begin' | 'finish' | 'undo', string> {
  const run = (forRemoved: string, commandsOf: (one: Listed) => string[]): string =>
    relinking({ mark: '.dpkg-', functions: body(relinkScript) }, [
      ...removed.map((path) => call(forRemoved, path)),
      ...files.flatMap(commandsOf),
    ]);
  return {
    begin: run('retire_conffile', (one) => [makeWay(one), one.kind === 'link' ? call('hold_place', one.path) : '']),
    finish: run('finish_conffile', ({ path, target }) => [call('finish_path', path, target)]),
    undo: run('move_back', ({ path }) => [call('move_back', path)]),
  };
}

/** Whether an installed package replaces this one and conflicts with it, and so has its data now. */
function hasSuccessor(name: string): string {
  const listed = `[^|]*, ${name.replace(/[.+]/g, '[$&]')}[ ,][^|]*`;
  const query = call('dpkg-query', '--show', '--showformat=${db:Status-Status}|, ${Replaces},|, ${Conflicts},\\n');
  return `${query} | ${call('grep', '-qE', `^installed[|]${listed}[|]${listed}`)}`;
}
