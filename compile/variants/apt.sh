#!/bin/sh
# apt.sh [RELEASE PACKAGES]...: installs each list of packages from its release, or from any where that is empty.
set -eu
. "${0%/*}/prelude.sh"
export DEBIAN_FRONTEND=noninteractive
. "$here/trust.sh"
command -v apt-get >/dev/null || fail no_apt
cp "$here/apt.conf" "$work/apt.conf"

apt_get() {
  apt-get -q -y -c "$work/apt.conf" ${TINSMITH_CA_BUNDLE:+-o "Acquire::https::CaInfo=$TINSMITH_CA_BUNDLE"} "$@"
}

update() {
  apt_get update || fail unreachable
}

install_online() {
  apt_get install "$@" || fail unsatisfiable
}

# shellcheck source=/dev/null
if [ -f "$here/lock.sh" ]; then . "$here/lock.sh"; fi
update
set -f
while [ $# -gt 0 ]; do
  release=$1 names=$2
  # A lock has made the choice of release, as in NAME/RELEASE.
  if [ -f "$here/pool" ]; then release='' names=$(printf %s "$names" | sed 's|/[^ ]*||g'); fi
  # shellcheck disable=SC2086
  install_online ${release:+-t "$release"} $names
  shift 2
done
set +f
rm -rf /var/lib/apt/lists/*
