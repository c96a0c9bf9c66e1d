#!/bin/sh
# without-keys.sh ROOT PROGRAM ARGUMENT...: runs a package manager's program, and removes the keys that scripts made.
set -eu
. "${0%/*}/prelude.sh"
root=$1 program=$2
shift 2
# A password that is made from the time must not come out the same in a second installation.
if [ -n "${INSTALLS_AGAIN-}" ]; then sleep 1; fi
sh "$here/made-keys.sh" note
# A script of this installation may need a key that an earlier one left out.
if [ -f "$here/make-keys.sh" ] && [ -s @KEYS_LEFT_OUT@ ]; then sh "$here/make-keys.sh"; fi
sh "$here/$program" "$@"
sh "$here/made-keys.sh" remove "$root"
