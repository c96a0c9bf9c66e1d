#!/bin/sh
# in-source-tree.sh PROGRAM [ARGUMENT]...: runs a program beside this file in a folder whose debian/ is laid out as in
# the source package.
set -eu
. "${0%/*}/prelude.sh"
mkdir -p "$work/package/debian"
cd "$work/package"
cp /debian/* debian
program=$1
shift
exec sh "$here/$program" "$@"
