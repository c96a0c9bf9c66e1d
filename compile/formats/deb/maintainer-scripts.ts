import { body, lines } from '../../exec/shell.ts';
import type { Build } from '../../model/build.ts';
import type { Package } from '../../packages/package.ts';
import { hooksOf } from '../kit/hooks.ts';
import attributesScript from './attributes.sh';

/**
 * dpkg tells postinst of an earlier version even when that was removed, and only its configuration stayed. preinst can
 * tell the two apart, and leaves this note.
 */
const REINSTALLING = '"/var/lib/misc/$DPKG_MAINTSCRIPT_PACKAGE.reinstalling"';

/** By name; only those that have something to do. pack.sh replaces the line `#ATTRIBUTES`, from the file list. */
export function maintainerScripts(build: Build, pkg: Package): Record<string, string> {
  const hooks = hooksOf(pkg, build.distro.unitDir);
  const hasAttributes = pkg.contents.some(({ user, group, capabilities }) => user || group || capabilities);
  const postinstall = lines(hasAttributes ? lines(body(attributesScript), '#ATTRIBUTES') : '', hooks.postinstall);
  const scripts = {
    preinst:
      (hooks.preinstall || hooks.postinstall) &&
      lines(
        'case $1 in install | upgrade) export ACTION="$1" ;; *) exit 0 ;; esac',
        hooks.postinstall && `if [ "$1" = install ] && [ -n "$2" ]; then : >${REINSTALLING}; fi`,
        hooks.preinstall,
      ),
    postinst:
      postinstall &&
      lines(
        '[ "$1" = configure ] || exit 0',
        hooks.postinstall &&
          `if [ -z "$2" ] || [ -e ${REINSTALLING} ]; then export ACTION=install; else export ACTION=upgrade; fi`,
        postinstall,
        hooks.postinstall && `rm -f ${REINSTALLING}`,
      ),
    prerm: hooks.preremove && lines('[ "$1" = remove ] || exit 0', hooks.preremove),
    postrm: hooks.postremove && lines('[ "$1" = remove ] || exit 0', hooks.postremove),
  };
  return Object.fromEntries(
    Object.entries(scripts).flatMap(([name, text]) => (text ? [[name, `#!/bin/sh\nset -e\n${text}\n`]] : [])),
  );
}
