#!/bin/sh
# gather.sh IMAGE PACKAGES OUT [NAME]...: copies from IMAGE to OUT the files of the packages in the folder PACKAGES and
# of the named ones, all of which are installed there, and of no other.
set -eu
image=$1 packages=$2 out=$3
shift 3
work=/run/tinsmith/scratch

if [ -s "$image/var/lib/dpkg/status" ]; then
  # shellcheck disable=SC2046
  dpkg-query --admindir="$image/var/lib/dpkg" --listfiles "$@" \
    $(find "$packages" -name '*.deb' ! -name '*-dbgsym_*' -exec dpkg-deb --field {} Package \;) >"$work/listed" || exit 10
else
  # shellcheck disable=SC2046
  rpm --root "$image" --query --list "$@" \
    $(find "$packages" -name '*.rpm' ! -name '*.src.rpm' ! -name '*-debuginfo-*' -exec rpm --query --nosignature --queryformat '%{NAME}\n' --package {} +) \
    >"$work/listed" || exit 10
fi

cd "$image"
# A top folder by itself may be a link to /usr. A listed file may have been skipped, as a dependency's manuals are.
sed -n 's|^/\(.*/.*\)|\1|p' "$work/listed" | LC_ALL=C sort -u | while IFS= read -r path; do
  if [ -e "$path" ] || [ -L "$path" ]; then printf '%s\n' "$path"; fi
done >"$work/paths"
tar --create --file="$work/files.tar" --xattrs --xattrs-include=security.capability --no-recursion \
  --verbatim-files-from --no-unquote --files-from="$work/paths" --transform='flags=rh;s,^\(s\?bin\|lib\|lib64\)/,usr/&,'
tar --extract --file="$work/files.tar" --directory="$out" --xattrs --xattrs-include=security.capability --same-permissions
