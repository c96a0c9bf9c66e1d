#!/bin/sh
# assume.sh FOLDER: tells rpm on this Debian system that all is there which the packages below the folder require, but
# for what they provide themselves.
set -eu
. "${0%/*}/prelude.sh"
export LC_ALL=C
mkdir -p /etc/rpm
echo '%_dbpath /var/lib/rpm' >/etc/rpm/macros
echo /usr/lib64 >/etc/ld.so.conf.d/lib64.conf

# names TAG...: without versions, and each that a rich dependency holds.
names() {
  folder=$1
  shift
  find "$folder" -name '*.rpm' ! -name '*.src.rpm' -exec rpm --query --package --nosignature --queryformat "$(printf '[%%{%s}\\n]' "$@")" {} + |
    awk '!/^\(/ { print; next } { for (i = 1; i <= NF; i++) { sub(/^\(+/, "", $i); if ($i !~ /\(/) sub(/\)+$/, "", $i); sub(/\)\)+$/, ")", $i); if ($i ~ /^[A-Za-z\/]/) print $i } }' |
    sort -u
}

names "$1" PROVIDENAME FILENAMES >"$work/provided"
{
  printf 'Name: tinsmith-debian\nVersion: 1\nRelease: 1\nSummary: none\nLicense: none\nBuildArch: noarch\n'
  names "$1" REQUIRENAME | comm -23 - "$work/provided" | sed '/^rpmlib(/d; s/^/Provides: /'
  printf '%%description\n%%files\n'
} >"$work/debian.spec"
rpmbuild -bb --quiet --define "_topdir $work" --define "_tmppath $work" --define '_rpmfilename debian.rpm' "$work/debian.spec"
rpm --install --force-debian "$work/RPMS/debian.rpm"
