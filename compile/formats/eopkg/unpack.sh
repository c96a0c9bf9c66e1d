#!/bin/sh
# unpack.sh ROOT FOLDER: unpacks the eopkgs in FOLDER over a Debian system, and does what Solus does after that.
set -eu
find "$2" -name '*.eopkg' ! -name '*-dbginfo-[0-9]*' | sort | while IFS= read -r package; do
  # From inside, where the owners' names are looked up.
  unzip -p "$package" install.tar.xz | xzcat | chroot "$1" tar --extract --warning=no-unknown-keyword --xattrs \
    --xattrs-include=security.capability --keep-directory-symlink
done
echo /usr/lib64 >"$1/etc/ld.so.conf.d/lib64.conf"
# Its own, as ours would pass over the libraries of another architecture.
chroot "$1" ldconfig
systemd-sysusers --root="$1"
systemd-tmpfiles --root="$1" --create
