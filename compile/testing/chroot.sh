#!/bin/sh
# Copies chroot and mknod with their libraries and their loader, so that they run in an image that has none of them.
set -eu
. "${0%/*}/prelude.sh"
cp /usr/sbin/chroot /usr/bin/mknod "$out"
{ ldd /usr/sbin/chroot && ldd /usr/bin/mknod; } | while read -r name arrow path _; do
  case $name in
    /*) cp "$name" "$out/ld.so" ;;
    *) [ "$arrow" != '=>' ] || cp "$path" "$out/$name" ;;
  esac
done
