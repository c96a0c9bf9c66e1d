import { posix } from 'node:path';
import { type Dictionary, quoteWord } from '../../../spec/index.ts';
import { call, lines } from '../../exec/shell.ts';
import type { Build } from '../../model/build.ts';
import { isGlob } from '../../packages/contents.ts';
import { binariesOf, type Package } from '../../packages/package.ts';
import attributesAwk from '../kit/attributes.awk';
import attributesScript from '../kit/attributes.sh';
import { type HookOptions, hooksOf, partFiles, systemdUnits, unitCommand } from '../kit/hooks.ts';
import { enclosed, part, withoutParts } from '../kit/template.ts';
import partsAwk from './parts.awk';
import relinkScript from './relink.sh';
import unitQuestions from './units.sh';

/**
 * dpkg tells postinst of an earlier version even when that was removed, and only its configuration stayed. preinst can
 * tell the two apart, and leaves this note.
 */
const REINSTALLING = '"/var/lib/misc/$DPKG_MAINTSCRIPT_PACKAGE.reinstalling"';

/** The template of each script as `<package>.<script>`, and what pack.sh needs to complete them. */
export function scriptFiles({ distro }: Build, main: Package): Dictionary<string> {
  const templates = binariesOf(main).flatMap((pkg) =>
    Object.entries(
      scriptsOf(main, pkg, {
        unitDir: distro.unitDir,
        units: systemdUnits(unitQuestions),
        isReplaced: hasSuccessor(pkg),
      }),
    ).map(([name, text]) => [`${pkg.name}.${name}`, `${enclosed('#!/bin/sh\nset -e', text)}\n`]),
  );
  return {
    ...Object.fromEntries(templates.filter(([, text]) => text?.trim())),
    ...partFiles(main, lines(attributesAwk, partsAwk)),
    'attributes.sh': attributesScript,
    'relink.sh': relinkScript,
  };
}

function scriptsOf(main: Package, pkg: Package, options: HookOptions): Dictionary<string> {
  const hooks = hooksOf(main, pkg, options);
  // These look at the script's name and arguments themselves.
  const transitions = lines(
    ...pkg.upgrade.removed.map((path) => `${call('dpkg-maintscript-helper', 'rm_conffile', path)} -- "$@"`),
    part(pkg, 'relink'),
  );
  const hasAction = Boolean(withoutParts(lines(hooks.postinstall, hooks.settle)));
  const upon = (argument: string, text: string): string => enclosed(`if [ "$1" = ${argument} ]; then`, text, 'fi');
  return {
    preinst: lines(
      transitions,
      enclosed(
        'case $1 in install | upgrade) export ACTION="$1" ;; *) exit 0 ;; esac',
        lines(
          hasAction ? `if [ "$1" = install ] && [ -n "$2" ]; then : >${REINSTALLING}; fi` : '',
          pkg === main ? handOver(main, options) : '',
          hooks.preinstall,
        ),
      ),
    ),
    postinst: lines(
      transitions,
      ...[...new Set(pkg.upgrade.removed.map((path) => posix.dirname(path)))].map(removeUnowned),
      enclosed(
        `if [ "$1" = configure ] && { [ -z "$2" ] || [ -e ${REINSTALLING} ]; }; then export ACTION=install; else export ACTION=upgrade; fi`,
        // After a removal or an upgrade that failed, the units get their state back too.
        lines(upon('configure', lines(part(pkg, 'attributes'), hooks.postinstall)), hooks.settle),
      ),
      hasAction ? `rm -f ${REINSTALLING}` : '',
    ),
    prerm: lines(upon('remove', hooks.preremove), hooks.leaving),
    postrm: lines(
      transitions,
      upon('upgrade', hooks.superseded),
      upon('remove', hooks.postremove),
      upon('purge', hooks.purge),
    ),
  };
}

/** Whether an installed package replaces this one and conflicts with it, and so has its data now. */
function hasSuccessor({ name }: Package): string {
  const listed = `[^|]*, ${name.replace(/[.+]/g, '[$&]')}[ ,][^|]*`;
  const query = call('dpkg-query', '--show', '--showformat=${db:Status-Status}|, ${Replaces},|, ${Conflicts},\\n');
  return `${query} | ${call('grep', '-qE', `^installed[|]${listed}[|]${listed}`)}`;
}

/** dpkg could not remove a folder while the configuration file was still in it. */
function removeUnowned(folder: string): string {
  const remove = 'dpkg-query --search "$folder" >/dev/null 2>&1 && break; rmdir "$folder" 2>/dev/null || break';
  return `folder=${quoteWord(folder)}; while [ "$1" = configure ]; do ${remove}; folder=\${folder%/*}; done`;
}

/** A unit that moves to a sub-package may be gone before that one's preinst can see its state. */
function handOver(main: Package, options: HookOptions): string {
  const units = main.subPackages.flatMap((one) => one.units.filter(({ name }) => !isGlob(name)));
  return units.length > 0 ? unitCommand({ ...main, units }, options, 'hand_over_units') : '';
}
