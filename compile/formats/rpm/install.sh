#!/bin/sh
# install.sh STAGED BUILDROOT TIME: makes the staged files rpm's build root, and has files.awk list them in this folder.
set -eu
. "${0%/*}/prelude.sh"
. "$here/list.sh"
export LC_ALL=C
rm -rf "$2"
mkdir -p "$2"
awk "$fields $(cat "$here/files.awk")" "$here/packages" "$here/accounts" "$1/list"
cp -a --reflink=auto "$1/debug/." "$1/root/." "$2"
find "$2" -exec touch --no-dereference --date="@$3" {} +
