#!/bin/sh
# choose.sh PACKAGES OUT NEEDS MAIN image|tests: copies the packages that choose.awk picks to OUT, and writes what they
# need of the distro to NEEDS, once as dnf.sh reads it and once as apt.sh does.
set -eu
export LC_ALL=C
here=${0%/*} work=/run/tinsmith/scratch
cd "$1"
sh "$here/facts.sh" >"$work/facts"
: >"$work/needs"
awk -v main="$4" -v which="$5" -v outside="$work/needs" -f "$here/choose.awk" "$work/facts" >"$work/chosen"
xargs -r -d '\n' cp --parents -t "$2" <"$work/chosen"
sort -u "$work/needs" >"$3/requires"
paste -s -d , "$3/requires" >"$3/depends"
