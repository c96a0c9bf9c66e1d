#!/bin/sh
# pack.sh OUT [RPMBUILD ARGUMENT]...: runs rpmbuild on the spec file beside this one, for OUT/RPMS or OUT/SRPMS.
set -eu
export LC_ALL=C
umask 022
out=$1
shift
top=/run/tinsmith/scratch
rpmbuild --nodeps --define "_topdir $top" --define "_tmppath $top" --define "_rpmdir $out/RPMS" \
  --define "_srcrpmdir $out/SRPMS" "$@" "${0%/*}"/*.spec
# rpmbuild makes both folders.
find "$out" -mindepth 1 -maxdepth 1 -empty -delete
