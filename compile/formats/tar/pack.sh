#!/bin/sh
# pack.sh STAGED [PACKAGE FILE]...: archives each package, to be unpacked at /. The file "owners" has a line for each owner:
# the user and group of the file list, and the two as tar takes them. Changes STAGED.
set -eu
. "${0%/*}/prelude.sh"
. "$here/list.sh"
export LC_ALL=C
staged=$1
shift
cd "$staged/root"

# append OWNER GROUP, for the paths in $work/paths. A path is archived as it is named, and never with what it holds.
append() {
  tar --create --file="$work/part.tar" --format=pax --pax-option='exthdr.name=%d/PaxHeaders/%f,delete=atime,delete=ctime' \
    --xattrs --xattrs-include=security.capability --mtime="@$SOURCE_DATE_EPOCH" --owner="$1" --group="$2" \
    --no-recursion --verbatim-files-from --no-unquote --files-from="$work/paths"
  # Not --append, which takes an archive for an older format until it has seen an extended header.
  tar --concatenate --file="$work/archive.tar" "$work/part.tar"
}

while [ $# -gt 0 ]; do
  from_list "$staged" "$1" 'capabilities != "-" { print capabilities "\n." path }' | xargs -r -d '\n' -n 2 setcap
  while IFS=$tab read -r user group owner_option group_option; do
    from_list "$staged" "$1" 'role != "shared" { print user ":" group, substr(path, 2) }' |
      awk -F "$tab" -v owner="$user:$group" '$1 == owner { print $2 }' >"$work/paths"
    # The first makes the archive, even an empty one.
    if [ ! -e "$work/archive.tar" ] || [ -s "$work/paths" ]; then append "$owner_option" "$group_option"; fi
  done <"$here/owners"
  gzip -n <"$work/archive.tar" >"$out/$2"
  rm "$work/archive.tar"
  shift 2
done
