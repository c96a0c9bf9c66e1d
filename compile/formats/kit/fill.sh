#!/bin/sh
# fill.sh LIST: completes each NAME.template beside this file as $out/NAME, unless nothing is left of it.
set -eu
. "${0%/*}/prelude.sh"
. "$here/list.sh"
. "$here/parts.sh"
export LC_ALL=C
write_parts "$1" "$work/parts"
for template in "$here"/*.template; do
  [ -f "$template" ] || continue
  name=${template##*/}
  fill_in "$template" >"$out/${name%.template}"
done
find "$out" -type f -size 0 -delete
