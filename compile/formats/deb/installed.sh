#!/bin/sh
# installed.sh DATABASE: writes what PackageManager.installed describes, for a root's /var/lib/dpkg.
set -eu
. "${0%/*}/prelude.sh"
# shellcheck disable=SC2016
dpkg-query --admindir="$1" --show --showformat='${db:Status-Status}\t${Package}\t${Version}\t${Architecture}\n' >"$work/all"
sed -n "s/^installed$tab//p" "$work/all" >"$out/packages"
# The list of a package that can be installed for several architectures has one in its name.
# shellcheck disable=SC2016
find "$1/info" -name '*.list' | LC_ALL=C sort | xargs -r -d '\n' awk '
  FNR == 1 { name = FILENAME; sub(/.*\//, "", name); sub(/(:.*)?[.]list$/, "", name) }
  $0 != "/." { print name "\t" $0 }' >"$out/files"
