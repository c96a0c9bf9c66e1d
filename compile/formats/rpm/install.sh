#!/bin/sh
# install.sh STAGED BUILDROOT FOUND GENERATORS: makes the staged files rpm's build root, has files.awk list them in this
# folder, and leaves in FOUND what the spec file's own generator needs. GENERATORS is the folder of the distro's.
set -eu
. "${0%/*}/prelude.sh"
. "$here/list.sh"
. "$here/relations.sh"
. "$here/times.sh"
export LC_ALL=C
rm -rf "$2"
mkdir -p "$2"
awk "$fields $(cat "$here/files.awk")" "$here/packages" "$here/accounts" "$1/list"
cp -a --reflink=auto "$1/debug/." "$1/root/." "$2"
date_files "$2"

find_relations "$1" "$3"
cp "$here/generate.sh" "$3"
cut -f 1 "$3/carriers" | sed 's|[^A-Za-z0-9/_-]|.*|g; s/.*/^&$/' | paste -s -d '|' >"$3/pattern"
# rpm has read the distro's generators by now, and goes by these names alone. With that for sysusers.d, it would make
# the accounts before %pre does, and a group's member before its own line is read.
mkdir "$3/generators"
for generator in "$4"/*.attr tinsmith.attr; do
  case ${generator##*/} in
    elf.* | libsymlink.* | script.* | pkgconfig.* | sysusers.*) ;;
    *) : >"$3/generators/${generator##*/}" ;;
  esac
done
