#!/bin/sh
# manifest.sh ROOT: lists the packages of an image that has no rpm to ask, where scanners look for them in Azure Linux's
# distroless images. Such a base has the lists and no database, so what they held stays.
set -eu
. "${0%/*}/prelude.sh"
export LC_ALL=C
folder=$1/var/lib/rpmmanifest
if [ -e "$1/usr/bin/rpm" ] && [ ! -d "$folder" ]; then exit 0; fi
mkdir -p "$folder"
touch "$folder/container-manifest-2"
rpm --root "$1" --query --all --queryformat \
  '%{NAME}\t%{VERSION}-%{RELEASE}\t%{INSTALLTIME}\t%{BUILDTIME}\t%{VENDOR}\t%{EPOCH}\t%{SIZE}\t%{ARCH}\t%{EPOCHNUM}\t%{SOURCERPM}\n' \
  >"$work/installed"
awk -F '\t' 'FILENAME == ARGV[1] { installed[$1] } $1 != "gpg-pubkey" && (FILENAME == ARGV[1] || !($1 in installed))' \
  "$work/installed" "$folder/container-manifest-2" | sort >"$work/manifest"
cat "$work/manifest" >"$folder/container-manifest-2"
awk -F '\t' '{ print $1 "-" $2 "." $8 }' "$work/manifest" >"$folder/container-manifest-1"
