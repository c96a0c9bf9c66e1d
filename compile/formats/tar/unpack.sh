#!/bin/sh
# unpack.sh ROOT FOLDER: unpacks the archives in FOLDER over a Debian system.
set -eu
find "$2" -name '*.tar.gz' | while IFS= read -r archive; do
  # From inside, where the owners' names are looked up.
  chroot "$1" tar --extract --gzip --xattrs --xattrs-include=security.capability --keep-directory-symlink <"$archive"
done
# Its own, as ours would pass over the libraries of another architecture.
chroot "$1" ldconfig
