#!/bin/sh
# gather.sh IMAGE INSTALLED FACTS [NAME]...: copies from IMAGE the files of the packages that the file FACTS describes
# and of the named ones, and of no other, to $out/tree. INSTALLED is what the package manager says of IMAGE.
# $out/dependencies gets a line for each file of the named ones: package, mode in hexadecimal, user, group, size, path.
set -eu
. "${0%/*}/prelude.sh"
image=$1 installed=$2 facts=$3
shift 3

{ sed -n "s/^name$tab//p" "$facts" && for name; do echo "${name%%:*}"; done; } >"$work/names"
cut -f 1 "$installed/packages" >"$work/installed"
if absent=$(grep -vxFf "$work/installed" "$work/names"); then fail not_installed "no package is named $absent"; fi
awk -F "$tab" 'FILENAME == ARGV[1] { wanted[$0]; next } $1 in wanted { print $2 }' "$work/names" "$installed/files" >"$work/listed"

cd "$image"
for name; do
  awk -F "$tab" -v name="${name%%:*}" '$1 == name { print substr($2, 2) }' "$installed/files" | tr '\n' '\0' |
    xargs -0r stat -c "$name$tab%f$tab%u$tab%g$tab%s$tab%n" -- 2>/dev/null || :
done >"$out/dependencies"
# A top folder by itself may be a link to /usr. A listed file may have been skipped, as a dependency's manuals are.
sed -n 's|^/\(.*/.*\)|\1|p' "$work/listed" | LC_ALL=C sort -u | while IFS= read -r path; do
  if [ -e "$path" ] || [ -L "$path" ]; then printf '%s\n' "$path"; fi
done >"$work/paths"
# A real folder would hide the host's link of that name: /usr/sbin on Fedora, /usr/lib64 on Azure Linux.
moves='flags=rh;s,^\(s\?bin\|lib\|lib64\)/,usr/&,'
for folder in sbin lib64; do
  if [ -L "usr/$folder" ]; then moves="$moves;s,^usr/$folder/,usr/$(basename "$(readlink "usr/$folder")")/,"; fi
done
tar --create --file="$work/files.tar" --xattrs --xattrs-include=security.capability --no-recursion \
  --verbatim-files-from --no-unquote --files-from="$work/paths" --transform="$moves"
mkdir "$out/tree"
tar --extract --file="$work/files.tar" --directory="$out/tree" --xattrs --xattrs-include=security.capability --same-permissions
