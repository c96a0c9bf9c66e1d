#!/bin/sh
# pack-source.sh ARGUMENT...: completes debian/ with the rules and the programs that they run, and runs dsc.sh.
set -eu
export LC_ALL=C.UTF-8
umask 022
here=${0%/*}
mkdir debian/tinsmith
install -m 0755 "$here/rules" debian/rules
sed "s|^|$here/|" "$here/shipped" | xargs cp -t debian/tinsmith
exec sh "$here/dsc.sh" "$@"
