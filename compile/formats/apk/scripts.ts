import type { Dictionary } from '../../../spec/index.ts';
import { body, lines } from '../../exec/shell.ts';
import { binariesOf, type Package } from '../../packages/package.ts';
import { hasAccounts, hooksOf, partFiles } from '../kit/hooks.ts';
import { enclosed, ifPart } from '../kit/template.ts';
import accountsScript from './accounts.sh';
import openrcScript from './openrc.sh';

/** Shell text after which `groupadd` and `useradd` work on BusyBox too. */
export const BUSYBOX_ACCOUNTS: string = body(accountsScript).trim();

/** For kit/fill.sh, which makes `<package>.<script>` of each. */
export function scriptTemplates(main: Package): Dictionary<string> {
  const templates = binariesOf(main).flatMap((pkg) =>
    Object.entries(scriptsOf(main, pkg)).flatMap(([name, text]) =>
      text ? [[`${pkg.name}.${name}.template`, `${enclosed('#!/bin/sh\nset -e', text)}\n`]] : [],
    ),
  );
  return { ...Object.fromEntries(templates), ...partFiles(main, '') };
}

/** An upgrade runs the scripts of the new release alone. */
function scriptsOf(main: Package, pkg: Package): Dictionary<string> {
  const hooks = hooksOf(main, pkg, { unitDir: '/etc/init.d', units: body(openrcScript) });
  const tools = hasAccounts(pkg) ? BUSYBOX_ACCOUNTS : ifPart(pkg, ['owners', 'accounts'], BUSYBOX_ACCOUNTS);
  const [before, after] = [lines(tools, hooks.preinstall), lines(hooks.postinstall, hooks.settle)];
  return {
    'pre-install': enclosed('export ACTION=install', before),
    'post-install': enclosed('export ACTION=install', after),
    'pre-upgrade': enclosed('export ACTION=upgrade', lines(before, hooks.leaving)),
    'post-upgrade': enclosed('export ACTION=upgrade', after),
    'pre-deinstall': lines(hooks.preremove, hooks.leaving),
    'post-deinstall': lines(hooks.postremove, hooks.purge),
  };
}
