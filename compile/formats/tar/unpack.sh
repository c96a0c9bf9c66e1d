#!/bin/sh
# unpack.sh ROOT FOLDER: unpacks the archives in FOLDER over a Debian system.
set -eu
find "$2" -name '*.tar' -o -name '*.tar.[gx]z' -o -name '*.tar.zst' | while IFS= read -r archive; do
  case $archive in *.gz) reader='zcat' ;; *.xz) reader='xzcat' ;; *.zst) reader='zstdcat' ;; *) reader='cat' ;; esac
  # From inside, where the owners' names are looked up.
  $reader "$archive" | chroot "$1" tar --extract --xattrs --xattrs-include=security.capability --keep-directory-symlink
done
# Its own, as ours would pass over the libraries of another architecture.
chroot "$1" ldconfig
