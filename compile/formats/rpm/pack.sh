#!/bin/sh
# pack.sh [RPMBUILD ARGUMENT]...: runs rpmbuild on the spec file beside this one, for RPMS or SRPMS in $out.
set -eu
. "${0%/*}/prelude.sh"
export LC_ALL=C
umask 022
rpmbuild --nodeps --define "_topdir $work" --define "_tmppath $work" --define "_rpmdir $out/RPMS" \
  --define "_srcrpmdir $out/SRPMS" "$@" "$here"/*.spec
# rpmbuild makes both folders.
find "$out" -mindepth 1 -maxdepth 1 -empty -delete
