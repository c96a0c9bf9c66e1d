#!/bin/sh
# needs.sh LINKED: writes $out/needs, the libraries that the files in LINKED need and do not bring along.
set -eu
. "${0%/*}/prelude.sh"
. "$here/list.sh"
. "$here/relations.sh"
export LC_ALL=C
find_relations "$1" "$work/found"
for kind in libraries provides; do cat "$work/found"/*."$kind" 2>/dev/null | sort -u >"$work/$kind"; done
comm -23 "$work/libraries" "$work/provides" >"$out/needs"
