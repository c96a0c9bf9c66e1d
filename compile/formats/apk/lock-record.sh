# shellcheck shell=sh disable=SC2154
# Installs, and then finds the file of each new package. Its checksum in the database ties that to what apk has checked.
. "$here/download.sh"
: >"$out/packages"

# Prints "name version architecture checksum" for each entry of an index, or of the database.
entries() {
  awk '/^[PVAC]:/ { field[substr($0, 1, 1)] = substr($0, 3) } $0 == "" { print field["P"], field["V"], field["A"], field["C"] }'
}

installed() {
  { cat "$root/lib/apk/db/installed" || cat "$root/usr/lib/apk/db/installed"; } 2>/dev/null | entries
}

# is_file_of CHECKSUM
is_file_of() {
  apk verify --quiet --allow-untrusted "$work/found.apk" &&
    apk index --quiet --no-warnings --allow-untrusted --output "$work/found.tar.gz" "$work/found.apk" &&
    tar -xzOf "$work/found.tar.gz" APKINDEX | grep -qxF "C:$1"
}

install_online() {
  installed >"$work/before"
  add_from_distro "$@"
  installed | awk 'FILENAME == ARGV[1] { known[$0]; next } !($0 in known)' "$work/before" - >"$work/new"
  [ -s "$work/new" ] || return 0
  # shellcheck disable=SC2046
  manage "$work/repositories" policy $(cut -d ' ' -f 1 "$work/new") | awk '
    / policy:$/ { name = $1 }
    /^  [^ ]/ { version = substr($1, 1, length($1) - 1) }
    /^    / && $NF ~ /^\/|:\/\// { sub(/^\//, "file:///", $NF); sub(/\/\/[^\/]*@/, "//", $NF); sub(/\/$/, "", $NF); print name, version, $NF }' >"$work/sites"
  while read -r name version kind checksum; do
    # shellcheck disable=SC2013
    for site in $(awk -v name="$name" -v version="$version" '$1 == name && $2 == version { print $3 }' "$work/sites"); do
      given=$site/$architecture/$name-$version.apk
      { echo "$work/found.apk - $given" | download && is_file_of "$checksum"; } || continue
      printf '%s\t%s\t%s\t%s\t%s\n' "$name" "$version" "$kind" "$given" "$(sha256sum <"$work/found.apk" | cut -c 1-64)" >>"$out/packages"
      continue 2
    done
    fail no_address "no repository has the file of $name $version"
  done <"$work/new"
}
