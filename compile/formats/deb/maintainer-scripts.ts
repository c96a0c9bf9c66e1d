import type { Dictionary } from '../../../spec/index.ts';
import { body, lines } from '../../exec/shell.ts';
import type { Build } from '../../model/build.ts';
import type { Package } from '../../packages/package.ts';
import { hooksOf } from '../kit/hooks.ts';
import attributesAwk from './attributes.awk';
import attributesScript from './attributes.sh';

/**
 * dpkg tells postinst of an earlier version even when that was removed, and only its configuration stayed. preinst can
 * tell the two apart, and leaves this note.
 */
const REINSTALLING = '"/var/lib/misc/$DPKG_MAINTSCRIPT_PACKAGE.reinstalling"';

const CONFIGURING = '[ "$1" = configure ] || exit 0';
/** pack.sh replaces this line with what the file list says of owners and capabilities. */
const ATTRIBUTES = '#ATTRIBUTES';

/** What pack.sh needs for that: the function, and a postinst for a package that has none of its own. */
export const attributeFiles: Dictionary<string> = {
  'attributes.awk': attributesAwk,
  'attributes.sh': `${body(attributesScript)}\n`,
  postinst: scriptOf(lines(CONFIGURING, ATTRIBUTES)),
};

function scriptOf(text: string): string {
  return `#!/bin/sh\nset -e\n${text}\n`;
}

/** By name; only those that have something to do beside that. */
export function maintainerScripts(build: Build, pkg: Package): Record<string, string> {
  const hooks = hooksOf(pkg, build.distro.unitDir);
  const scripts = {
    preinst:
      (hooks.preinstall || hooks.postinstall) &&
      lines(
        'case $1 in install | upgrade) export ACTION="$1" ;; *) exit 0 ;; esac',
        hooks.postinstall && `if [ "$1" = install ] && [ -n "$2" ]; then : >${REINSTALLING}; fi`,
        hooks.preinstall,
      ),
    postinst:
      hooks.postinstall &&
      lines(
        CONFIGURING,
        `if [ -z "$2" ] || [ -e ${REINSTALLING} ]; then export ACTION=install; else export ACTION=upgrade; fi`,
        ATTRIBUTES,
        hooks.postinstall,
        `rm -f ${REINSTALLING}`,
      ),
    prerm: hooks.preremove && lines('[ "$1" = remove ] || exit 0', hooks.preremove),
    postrm: hooks.postremove && lines('[ "$1" = remove ] || exit 0', hooks.postremove),
  };
  return Object.fromEntries(Object.entries(scripts).flatMap(([name, text]) => (text ? [[name, scriptOf(text)]] : [])));
}
