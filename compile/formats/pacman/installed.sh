#!/bin/sh
# Writes what PackageManager.installed describes, for the system in which it runs.
set -eu
. "${0%/*}/prelude.sh"
export LC_ALL=C.UTF-8
mkdir -p /var/lib/pacman
pacman --query --info 2>/dev/null | awk -v OFS='\t' '{ field[$1] = $3 } $0 == "" { print field["Name"], field["Version"], field["Architecture"] }' >"$out/packages"
pacman --query --list 2>/dev/null | sed "s| |$tab|; s|/\$||" >"$out/files"
