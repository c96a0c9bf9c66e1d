#!/bin/sh
# unpack.sh ROOT FOLDER: installs the apks in FOLDER over a Debian system that has musl.
set -eu
. "${0%/*}/prelude.sh"
root=$1
for searched in "$root"/etc/ld-musl-*.path; do
  if [ -f "$searched" ]; then echo /usr/lib >>"$searched"; fi
done

extract() {
  tar --extract --warning=no-unknown-keyword "$@"
}

run_script() {
  if [ -f "$work/control/$1" ]; then chroot "$root" sh -ec "$(cat "$work/control/$1")"; fi
}

find "$2" -name '*.apk' ! -name '*-dbg-[0-9]*' | sort | while IFS= read -r package; do
  rm -rf "$work/control" && mkdir "$work/control"
  extract --gzip --file="$package" --directory="$work/control" --anchored --wildcards '.*'
  run_script .pre-install
  # From inside, where the owners' names are looked up.
  zcat "$package" | chroot "$root" tar --extract --warning=no-unknown-keyword --xattrs \
    --xattrs-include=security.capability --keep-directory-symlink --anchored --exclude='.*'
  run_script .post-install </dev/null
  # The compiler for musl searches its own folders alone. Only a worker has them.
  for libraries in "$root"/usr/lib/*-linux-musl*; do
    [ -f "$libraries/musl-gcc.specs" ] || continue
    extract --gzip --file="$package" --directory="$root" --wildcards \
      --transform="s,^usr/\\(lib\\|include\\)/,&${libraries##*/}/,S" 'usr/*/*' 2>/dev/null || :
  done
done
