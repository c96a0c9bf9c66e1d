#!/bin/sh
# repository.sh NAME: makes this folder the pacman repository of that name.
set -eu
. "${0%/*}/prelude.sh"
export LC_ALL=C.UTF-8
umask 022
find . -name '*.pkg.tar*' ! -name '*.sig' | sort | xargs -d '\n' repo-add --quiet "$work/$1.db.tar"
# Again, without the time of day. pacman asks for NAME.db, which need not be a link.
for kind in db files; do
  mkdir "$work/$kind"
  tar --extract --file="$work/$1.$kind.tar" --directory="$work/$kind"
  (cd "$work/$kind" && tar --create --sort=name --mtime="@$SOURCE_DATE_EPOCH" --owner=0 --group=0 --numeric-owner -- *) | gzip -9n >"$1.$kind"
done
