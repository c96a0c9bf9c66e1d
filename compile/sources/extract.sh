#!/bin/sh
# extract.sh ARCHIVE: unpacks into $out/tree, dropping a single top folder. tar and unzip write nowhere else.
set -eu
. "${0%/*}/prelude.sh"
archive=$1

mkdir "$out/all"
if [ "$(head -c 2 "$archive")" = PK ]; then
  unzip -q "$archive" -d "$out/all" || fail unreadable
else
  tar -xf "$archive" -C "$out/all" --no-same-owner || fail unreadable
fi

top=$(find "$out/all" -mindepth 1 -maxdepth 1)
if [ -d "$top" ] && [ ! -L "$top" ]; then
  mv "$top" "$out/tree"
else
  mv "$out/all" "$out/tree"
fi
