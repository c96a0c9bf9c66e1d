#!/bin/sh
# unpack.sh ROOT FOLDER: installs the rpms in FOLDER over a Debian system.
set -eu
. "${0%/*}/prelude.sh"
find "$2" -name '*.rpm' ! -name '*-debuginfo-*' | while IFS= read -r package; do
  # What it requires is there, but only dpkg knows.
  rpm --root "$1" --dbpath /var/lib/rpm --install --force-debian --nodeps --ignorearch --nosignature "$package" >"$work/log" 2>&1 ||
    echo 'rpm failed' >>"$work/log"
  cat "$work/log"
  if grep -qE '(rpm|scriptlet) failed' "$work/log"; then exit 1; fi
  echo /usr/lib64 >"$1/etc/ld.so.conf.d/lib64.conf"
done
# Its own, as ours would pass over the libraries of another architecture.
chroot "$1" ldconfig
