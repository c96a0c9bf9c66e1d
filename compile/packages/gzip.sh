#!/bin/sh
# gzip.sh LEVEL: compresses its input on every core, to the same bytes on any number of them. Each 8 MiB become one
# member of the gzip file. libdeflate is four times as fast as gzip, which takes the first so that a small file is the same
# on every worker.
set -eu
export LC_ALL=C
parts=$(mktemp -d)
trap 'rm -rf "$parts"' EXIT
fast=libdeflate-gzip
command -v $fast >/dev/null || fast='gzip -n'
# shellcheck disable=SC2016
{
  split --bytes=8M --suffix-length=4 --filter='cat >"$FILE" && echo "$FILE"' - "$parts/" || echo "$parts/lost"
} | xargs -r -d '\n' -n 1 -P "$(nproc)" sh -c 'case $2 in */aaaa) exec gzip -n "$1" "$2" ;; esac; exec $0 "$1" "$2"' "$fast" "-$1"
cat "$parts"/*.gz
