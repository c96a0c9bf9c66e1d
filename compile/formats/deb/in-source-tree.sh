#!/bin/sh
# in-source-tree.sh PROGRAM [ARGUMENT]...: runs a program beside this file in a folder whose debian/ is laid out as in
# the source package.
set -eu
here=${0%/*}
mkdir -p /run/tinsmith/scratch/package/debian
cd /run/tinsmith/scratch/package
cp /debian/* debian
program=$1
shift
exec sh "$here/$program" "$@"
