#!/bin/sh
# installed.sh ROOT: writes what PackageManager.installed describes.
set -eu
. "${0%/*}/prelude.sh"
export LC_ALL=C
rpm --root "$1" --query --all --queryformat '%{NAME}\t%{EVR}\t%{ARCH}\n' >"$work/packages"
rpm --root "$1" --query --all --queryformat '[%{=NAME}\t%{FILENAMES}\n]' >"$work/files"
# rpm keeps a trusted key as if it were a package.
sed "/^gpg-pubkey$tab/d" "$work/packages" | sort >"$out/packages"
sort "$work/files" >"$out/files"
