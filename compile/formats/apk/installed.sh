#!/bin/sh
# installed.sh ROOT: writes what PackageManager.installed describes.
set -eu
. "${0%/*}/prelude.sh"
: >"$out/packages"
{ cat "$1/lib/apk/db/installed" || cat "$1/usr/lib/apk/db/installed"; } 2>/dev/null | awk -v OFS='\t' -v packages="$out/packages" '
  { field[key = substr($0, 1, 1)] = substr($0, 3) }
  key == "F" && field["F"] != "" { print field["P"], "/" field["F"] }
  key == "R" { print field["P"], (field["F"] == "" ? "" : "/") field["F"] "/" field["R"] }
  $0 == "" { print field["P"], field["V"], field["A"] > packages; field["F"] = "" }' >"$out/files"
