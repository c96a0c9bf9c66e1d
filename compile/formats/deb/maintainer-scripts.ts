import type { Build } from '../../model/build.ts';
import type { Package } from '../../packages/package.ts';
import { body, call, hooksOf, lines } from '../kit/hooks.ts';
import attributesScript from './attributes.sh';

/**
 * dpkg tells postinst of an earlier version even when that was removed, and only its configuration stayed. preinst can
 * tell the two apart, and leaves this note.
 */
const REINSTALLING = '"/var/lib/misc/$DPKG_MAINTSCRIPT_PACKAGE.reinstalling"';

/** By name; only those that have something to do. pack.sh fills in the paths after each `#PATHS n`. */
export function maintainerScripts(build: Build, pkg: Package): Record<string, string> {
  const hooks = hooksOf(pkg, build.distro.unitDir);
  const postinstall = lines(attributeCalls(pkg), hooks.postinstall);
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

/** The entries of `Package.contents` that need an account or a capability, neither of which a .deb can carry. */
export function deferredEntries(pkg: Package): number[] {
  return pkg.contents.flatMap(({ user, group, capabilities }, index) =>
    user || group || capabilities ? index + 1 : [],
  );
}

function attributeCalls(pkg: Package): string {
  const calls = deferredEntries(pkg).map((number) => {
    const { user = 'root', group = 'root', mode = 0, capabilities = '' } = pkg.contents[number - 1] ?? {};
    const special = [mode & 0o4000 && 'u+s', mode & 0o2000 && 'g+s'].filter(Boolean).join(',');
    return `${call('set_attributes', `${user}:${group}`, special, capabilities)} <<'END'\n#PATHS ${number}\nEND`;
  });
  return calls.length > 0 ? lines(body(attributesScript), ...calls) : '';
}
