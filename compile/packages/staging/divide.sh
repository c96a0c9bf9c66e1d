#!/bin/sh
# divide.sh STAGED: moves what each sub-package takes to STAGED/parts/NAME, which is laid out as STAGED itself.
set -eu
export LC_ALL=C
umask 022
here=$(cd "${0%/*}" && pwd)
cd "$1"
staged=$PWD

# move TREE: those of the paths on standard input that it has go to the same tree of $part. Their folders keep their
# modes, and stay only where something is left in them.
move() (
  mkdir -p "$part/$1"
  cd "$1"
  while IFS= read -r path; do
    if [ -e "$path" ] || [ -L "$path" ]; then printf '%s\n' "$path"; fi
  done | sort -u >"$staged/moving"
  xargs -r -d '\n' cp --archive --link --parents -t "$part/$1" -- <"$staged/moving"
  xargs -r -d '\n' rm -d -- <"$staged/moving"
  sed -n 's|/[^/]*$||p' "$staged/moving" | sort -ru | while IFS= read -r folder; do
    if [ -d "$folder" ]; then rmdir --parents --ignore-fail-on-non-empty -- "$folder"; fi
  done
)

# lines_for FIELD FILE: the lines of the file that have one of the paths on standard input in that field.
lines_for() {
  awk -F '\t' -v field="$1" 'FILENAME != ARGV[2] { wanted[$0]; next } $field in wanted' - "$2"
}

find root -mindepth 1 \( ! -type d -o -empty \) -printf '%y\t/%P\n' | sort -k 2 >leaves
awk -f "$here/divide.awk" "$here/licenses" index "$here/claims" leaves >taken

while read -r name; do
  part=$staged/parts/$name
  awk -F '\t' -v name="$name" '$1 == name { print $2 }' taken >paths
  move root <paths
  move linked <paths
  lines_for 1 symbols <paths | cut -f 2 | move debug
  find "$part/root" -mindepth 1 -printf '/%P\n' | lines_for 2 index >"$part/index"
done <"$here/parts"

find root -mindepth 1 -printf '/%P\n' | lines_for 2 index >left
mv left index
rm leaves taken paths moving
