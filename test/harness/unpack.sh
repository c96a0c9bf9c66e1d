#!/bin/sh
# unpack.sh FOLDER: unpacks each archive below the folder into FILE.d beside it, and the archives in those too.
# The archives stay, for an rpm's header is in no other file.
set -eu

find "$1" -type f | sort | while read -r file; do
  case $(file --brief --mime-type "$file") in
  application/vnd.debian.binary-package) unpack() { dpkg-deb --raw-extract "$1" "$2"; } ;;
  application/x-rpm) unpack() { rpm2archive - <"$1" | tar -xzf - -C "$2"; } ;;
  application/x-tar) unpack() { tar -xf "$1" -C "$2"; } ;;
  application/zip) unpack() { unzip -q "$1" -d "$2"; } ;;
  application/gzip) unpack() { gzip -d <"$1" >"$2/data"; } ;;
  application/x-xz) unpack() { xz -d <"$1" >"$2/data"; } ;;
  application/zstd) unpack() { zstd -d <"$1" >"$2/data"; } ;;
  *) continue ;;
  esac
  mkdir "$file.d"
  unpack "$file" "$file.d"
  sh "$0" "$file.d"
done
