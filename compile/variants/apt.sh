#!/bin/sh
# apt.sh [RELEASE PACKAGES]...: installs each list of packages from its release, or from any where that is empty.
set -eu
. "${0%/*}/prelude.sh"
export DEBIAN_FRONTEND=noninteractive
. "$here/trust.sh"
command -v apt-get >/dev/null || fail no_apt

apt_get() {
  apt-get -q -y -c "$here/apt.conf" ${TINSMITH_CA_BUNDLE:+-o "Acquire::https::CaInfo=$TINSMITH_CA_BUNDLE"} "$@"
}

apt_get update || fail unreachable
set -f
while [ $# -gt 0 ]; do
  # shellcheck disable=SC2086
  apt_get install ${1:+-t "$1"} $2 || fail unsatisfiable
  shift 2
done
set +f
rm -rf /var/lib/apt/lists/*
