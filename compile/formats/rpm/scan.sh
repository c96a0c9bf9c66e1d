#!/bin/sh
# scan.sh LINKED: writes $out/needs, the libraries that the files in LINKED need and do not bring along.
set -eu
. "${0%/*}/prelude.sh"
export LC_ALL=C
elfdeps=$(rpm --eval '%{_rpmconfigdir}')/elfdeps
for kind in requires provides; do
  # As in rpmbuild, a document needs nothing.
  find "$1" -type f ! -regex "$1/[^/]*/usr/share/doc/.*" | "$elfdeps" "--$kind" | sort -u >"$work/$kind"
done
comm -23 "$work/requires" "$work/provides" >"$out/needs"
