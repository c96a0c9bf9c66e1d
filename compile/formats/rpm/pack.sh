#!/bin/sh
# pack.sh LIST SPEC [RPMBUILD ARGUMENT]...: completes the spec file beside this one from the file list, and runs rpmbuild
# on it, for RPMS or SRPMS in $out.
set -eu
. "${0%/*}/prelude.sh"
. "$here/list.sh"
. "$here/parts.sh"
. "$here/magic.sh"
export LC_ALL=C
umask 022
write_parts "$1" "$work/parts"
# As `literal` in text.ts does.
find "$parts" -type f -exec sed -i 's/%/%%/g; s/\\%%/\\%{nil}%%/g; s/\\$/\\%{nil}/' {} +
spec=$work/$2
fill_in "$here/$2" >"$spec"
list=$1
shift 2
if [ "$(wc -l <"$list")" -gt 500 ]; then spare_texts; fi
if ! rpmbuild --nodeps --define "_topdir $work" --define "_tmppath $work" --define "_rpmdir $out/RPMS" \
  --define "_srcrpmdir $out/SRPMS" "$@" "$spec"; then
  if grep -q "${tab}circular" "$list"; then fail circular_link; fi
  exit 1
fi
# rpmbuild makes both folders.
find "$out" -mindepth 1 -maxdepth 1 -empty -delete
