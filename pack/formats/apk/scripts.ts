import { configurationFolder, IN_CONFIGURATION_FOLDER } from '../../files/system-folders.ts';
import { attributeHooks, planInRun } from '../../scripts/attributes.ts';
import { hooksOf, shellScript } from '../../scripts/hooks.ts';
import { linkWords, makeWay, relinking } from '../../scripts/relink.ts';
import { earlierNames, type Scripted, type Siblings } from '../../scripts/scripted.ts';
import { body, call, enclosed, functionsFor, lines } from '../../shell.ts';
import { filesOf, type Listed } from '../../staging/file-list.ts';
import { BUSYBOX_ACCOUNTS } from './busybox.ts';
import databaseScript from './database.sh';
import editsScript from './edits.sh';
import openrcScript from './openrc.sh';

/** apk would delete the old folder's files through such a link. So it leads here in the archive, and a script corrects it. */
export const NOWHERE = '/nonexistent';

const DATABASE = `etc_folders=${call(IN_CONFIGURATION_FOLDER)}\n\n${body(databaseScript)}`;

const isUnprotected = ({ kind, path }: Listed): boolean =>
  kind === 'file' && (configurationFolder(path) ?? '/etc') !== '/etc';

/** The functions of edits.sh, with the one that tells them what the recipe's packages have in those folders. */
function editFunctions({ list }: Siblings): string {
  const rows = list.filter(isUnprotected).map(({ path, category }) => `${path}\t${category}`);
  return `${body(editsScript)}\n\n${lines('new_kinds() {', "  cat <<'END'", rows, 'END', '}')}`;
}

export function isCorrectedByScript({ relinked }: Scripted, { kind, path }: Listed): boolean {
  return kind === 'link' && relinked.includes(path);
}

/** By name, and only those that do something. An upgrade runs the scripts of the new release alone. */
export function apkScripts(pkg: Scripted, siblings: Siblings): [name: string, text: string][] {
  const hooks = hooksOf(pkg, siblings, { folder: '/etc/init.d', functions: body(openrcScript) });
  const files = filesOf(siblings.list, pkg.name);
  const names = earlierNames(pkg.name, siblings);
  const attributes = attributeHooks(files, siblings.accounts, {
    plan: planInRun(pkg.name),
    earlier: lines(functionsFor('earlier_attributes', DATABASE), names),
    lacksOwners: false,
    skipsExisting: true,
  });
  const functions = `${DATABASE}\n\n${editFunctions(siblings)}`;
  const withDatabase = (commands: readonly string[]): string =>
    enclosed(names, relinking({ mark: '.apk-', functions }, commands));
  const relinked = files.filter(({ path }) => pkg.relinked.includes(path));
  const links = relinked.filter((one) => isCorrectedByScript(pkg, one));
  const makeLinks = links.map(
    (one) =>
      `[ "$(${call('readlink', one.path)})" != ${NOWHERE} ] || ${call('make_link', ...linkWords(one, siblings.accounts))}`,
  );
  const accountTools = hooks.accounts.make && BUSYBOX_ACCOUNTS;
  const before = lines(accountTools, hooks.preinstall);
  const after = lines(hooks.postinstall, hooks.settle);
  // A first installation may find such a file too: the administrator's own, or one that comes from another package.
  const mayOverwrite = files.some((one) => isUnprotected(one) && one.category === 'config');
  const beforeFirst = lines(before, withDatabase(mayOverwrite ? ['copy_edited'] : []));
  const scripts = {
    // A folder may be there already. But that alone is no reason to need a shell.
    'pre-install': enclosed('export ACTION=install', beforeFirst, attributes.plan),
    'post-install': enclosed(
      'export ACTION=install',
      lines(
        withDatabase([...makeLinks, mayOverwrite ? 'restore_edited' : '']),
        beforeFirst && attributes.apply(),
        after,
      ),
    ),
    'pre-upgrade': enclosed(
      'export ACTION=upgrade',
      lines(
        before,
        hooks.lastUnits.expect,
        hooks.leaving,
        withDatabase([...relinked.map(makeWay), 'copy_edited']),
        attributes.plan,
      ),
    ),
    'post-upgrade': enclosed(
      'export ACTION=upgrade',
      lines(
        withDatabase([
          'restore_edited',
          ...makeLinks,
          ...relinked.map(({ path }) => call('finish_path', path)),
          ...pkg.removed.map((path) => call('retire_config', path)),
        ]),
        accountTools,
        hooks.accounts.settle,
        // The arguments are the two versions. A reinstallation is how users get a deleted file back.
        attributes.apply('[ "$1" = "$2" ] || keep_deleted .apk-new'),
        hooks.lastUnits.settle,
        after,
      ),
    ),
    'pre-deinstall': lines(hooks.preremove, hooks.leaving),
    'post-deinstall': lines(hooks.postremove, hooks.purge),
  };
  return Object.entries(scripts).flatMap(([name, text]) => (text ? [[name, shellScript(text)]] : []));
}
