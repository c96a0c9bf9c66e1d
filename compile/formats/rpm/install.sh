#!/bin/sh
# install.sh STAGED BUILDROOT TIME: makes the staged tree rpm's build root. It lists the main package in ./files.list
# and its symbols in ./debug.list, and a sub-package in the same files below ./parts/NAME.
set -eu
export LC_ALL=C
here=${0%/*}
rm -rf "$2"
mkdir -p "$2"

# list TREE INDEX
list() {
  find "$1" -mindepth 1 -printf '%y\t/%P\n' | awk -f "$here/files.awk" "$here/attributes" "$2" -
}

for part in . $(cd "$1" && if [ -d parts ]; then echo parts/*; fi); do
  from=$1/$part
  mkdir -p "$part"
  list "$from/root" "$from/index" >"$part/files.list"
  find "$from/debug" -path "$from/debug/usr/lib/debug/*" -printf '0\t/%P\n' >"$part/debug.index"
  list "$from/debug" "$part/debug.index" >"$part/debug.list"
  cp -a --reflink=auto "$from/debug/." "$from/root/." "$2"
done
find "$2" -exec touch --no-dereference --date="@$3" {} +
