#!/bin/sh
# pack.sh [STAGED FILE]...: archives each staged tree, to be unpacked at /. The file "attributes" has a line
# "owner<tab>group<tab>capabilities" for each artifact. Changes STAGED.
set -eu
export LC_ALL=C
here=${0%/*} work=/run/tinsmith/scratch
tab=$(printf '\t')
cd "$1/root"

# append OWNER GROUP, for the paths in $work/paths. A path is archived as it is named, and never with what it holds.
append() {
  tar --create --file="$work/part.tar" --format=pax --pax-option='exthdr.name=%d/PaxHeaders/%f,delete=atime,delete=ctime' \
    --xattrs --xattrs-include=security.capability --mtime="@$SOURCE_DATE_EPOCH" --owner="$1" --group="$2" \
    --no-recursion --verbatim-files-from --no-unquote --files-from="$work/paths"
  # Not --append, which takes an archive for an older format until it has seen an extended header.
  tar --concatenate --file="$work/archive.tar" "$work/part.tar"
}

# Several artifacts may share a folder. The last that names an owner decides.
awk -F "$tab" 'FILENAME == ARGV[1] { if ($0 != "root:0\troot:0\t") special[FNR] = 1; next }
  $1 in special { chosen[$2] = $1 } !($2 in chosen) { chosen[$2] = 0 }
  END { for (path in chosen) print chosen[path] "\t" substr(path, 2) }' "$here/attributes" ../index | sort >"$work/chosen"

number=0
{ printf 'root:0\troot:0\n' && cat "$here/attributes"; } | while IFS=$tab read -r owner group capabilities; do
  sed -n "s/^$number$tab//p" "$work/chosen" >"$work/paths"
  if [ -n "$capabilities" ]; then
    while IFS= read -r path; do
      if [ -f "$path" ] && [ ! -L "$path" ]; then setcap "$capabilities" "./$path"; fi
    done <"$work/paths"
  fi
  if [ "$number" -eq 0 ] || [ -s "$work/paths" ]; then append "$owner" "$group"; fi
  number=$((number + 1))
done
gzip -n <"$work/archive.tar" >"$2"
rm "$work/archive.tar"
shift 2
if [ $# -gt 0 ]; then exec sh "$0" "$@"; fi
