#!/bin/sh
# dsc.sh ORIG NAME UPSTREAM_VERSION VERSION: makes the source package. Runs in a folder that holds debian/.
set -eu
. "${0%/*}/prelude.sh"
orig=$2_$3.orig.tar.gz
packaging=$2_$4.debian.tar.xz
# Given, so that dpkg's tools do not each ask a compiler.
DEB_BUILD_ARCH=$(dpkg --print-architecture)
export DEB_BUILD_ARCH DEB_HOST_ARCH="$DEB_BUILD_ARCH"

mkdir -p debian/source
echo '3.0 (quilt)' >debian/source/format
cp "$1" "$out/$orig"
sh "$here/archive.sh" . debian "$out/$packaging"
tree=$PWD
cd "$out"
# The custom format takes the two archives as they are. The usual way would unpack the sources again, to compare them.
dpkg-source --format='3.0 (custom)' --target-format='3.0 (quilt)' --build "$tree" "$orig" "$packaging"
cd "$tree"
dpkg-genchanges -q -S -sa -u"$out" -O"$out/$2_$4_source.changes"
