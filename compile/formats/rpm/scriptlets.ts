import type { Dictionary } from '../../../spec/index.ts';
import { call, lines } from '../../exec/shell.ts';
import type { Build } from '../../model/build.ts';
import { byName, type Relation } from '../../model/relations.ts';
import type { Package } from '../../packages/package.ts';
import { hasAccounts, hooksOf, partFiles, systemdUnits } from '../kit/hooks.ts';
import { enclosed, part, withoutParts } from '../kit/template.ts';
import unitQuestions from '../kit/unit-questions.sh';
import partsAwk from './parts.awk';
import relinkLua from './relink.lua';
import relinkScript from './relink.sh';
import { literal } from './text.ts';

/** By path, as distros name the package differently. */
export const ACCOUNT_TOOLS = byName(['/usr/bin/getent', '/usr/sbin/groupadd', '/usr/sbin/useradd']);

/** What pack.sh needs to complete the spec file. */
export function scriptletFiles(pkg: Package): Dictionary<string> {
  return { ...partFiles(pkg, partsAwk), 'relink.lua': relinkLua, 'relink.sh': relinkScript };
}

/** As a template. `$1` counts the versions that are installed once the package's turn is over. */
export function scriptletsOf({ distro }: Build, main: Package, pkg: Package): string {
  // The package that replaces this one is installed by now, and its data are no longer ours to purge.
  const obsoleted = `rpm --query --all --queryformat '[%{OBSOLETENAME}\\n]' 2>/dev/null | ${call('grep', '-qxF', pkg.name)}`;
  const hooks = hooksOf(main, pkg, {
    unitDir: distro.unitDir,
    units: systemdUnits(unitQuestions),
    isReplaced: `[ -e ${noteOf(pkg.name)} ] || ${obsoleted}`,
  });
  // A system may have no rpm to ask. So a package that needs a shell anyway also says what it replaces.
  const hasScripts = Object.keys(pkg.scripts).length > 0 || pkg.units.length > 0;
  const notes = hasScripts ? pkg.relations.replaces.map(({ name }) => noteOf(name.replace(/[ /].*/, ''))) : [];
  const which = pkg === main ? '' : ` -n ${pkg.name}`;
  const installing = 'if [ "$1" -eq 1 ]; then export ACTION=install; else export ACTION=upgrade; fi';
  const scriptlet = (name: string, opening: string, hook: string): string =>
    enclosed(lines(`\n%${name}${which}`, 'set -e', opening), literal(hook));
  return lines(
    enclosed(`\n%pretrans${which} -p <lua>`, part(pkg, 'relink')),
    scriptlet(
      'pre',
      installing,
      lines(...notes.map((note) => `if [ -d /run ]; then : >${note}; fi`), part(pkg, 'undo'), hooks.preinstall),
    ),
    scriptlet('post', installing, lines(part(pkg, 'loader'), hooks.postinstall, part(pkg, 'relinked'))),
    // Here "$1" cannot be trusted. The notes of %pre tell an upgrade.
    scriptlet(
      'posttrans',
      'ACTION=install',
      lines(...notes.map((note) => `rm -f ${note} 2>/dev/null || :`), part(pkg, 'restore'), hooks.settle),
    ),
    scriptlet('preun', '', lines(enclosed('if [ "$1" -eq 0 ]; then', hooks.preremove, 'fi'), hooks.leaving)),
    scriptlet(
      'postun',
      '',
      lines(
        part(pkg, 'loader'),
        enclosed('if [ "$1" -gt 0 ]; then', hooks.superseded, 'fi'),
        enclosed('if [ "$1" -eq 0 ]; then', lines(hooks.postremove, hooks.purge), 'fi'),
      ),
    ),
  );
}

function noteOf(replaced: string): string {
  return call(`/run/tinsmith-replaced.${replaced}`);
}

/** What the scriptlets call, as far as the recipe shows it. */
export function hookDependencies(build: Build, pkg: Package): Relation[] {
  return [
    // rpm adds this one by itself.
    ...byName(withoutParts(scriptletsOf(build, pkg, pkg)).trim() ? ['/bin/sh'] : []),
    ...(hasAccounts(pkg) ? ACCOUNT_TOOLS : []),
    ...byName(pkg.units.length > 0 ? ['coreutils'] : []),
  ];
}
