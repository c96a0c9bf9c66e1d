#!/bin/sh
# scan.sh LINKED OUT: writes OUT/requires, the libraries that the files in LINKED need and do not bring along.
set -eu
export LC_ALL=C
work=/run/tinsmith/scratch
elfdeps=$(rpm --eval '%{_rpmconfigdir}')/elfdeps
for kind in requires provides; do
  # As in rpmbuild, a document needs nothing.
  find "$1" -type f ! -path "$1/usr/share/doc/*" | "$elfdeps" "--$kind" | sort -u >"$work/$kind"
done
comm -23 "$work/requires" "$work/provides" >"$2/requires"
