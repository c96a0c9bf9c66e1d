#!/bin/sh
# install.sh STAGED BUILDROOT FOUND GENERATORS: makes the staged files rpm's build root, has files.awk list them in this
# folder, and leaves in FOUND what the spec file's own generator needs. GENERATORS is the folder of the distro's.
# Changes STAGED.
set -eu
. "${0%/*}/prelude.sh"
. "$here/list.sh"
. "$here/relations.sh"
. "$here/times.sh"
export LC_ALL=C
awk "$fields $(cat "$here/files.awk")" "$here/packages" "$here/accounts" "$1/list"
find_relations "$1" "$3"

rm -rf "$2"
mkdir -p "$2"
# From 4.16 on, rpm has noted the package's own time before it reads a list of files, whose macros then set the files' time.
if has_later_times "$1" && ! rpm --version | grep -q ' 4[.]1[0-5][.]'; then
  cp -R "$1/debug/." "$1/root"
  rmdir "$2"
  ln -s "$(cd "$1/root" && pwd)" "$2"
  for list in ./*.files; do
    sed -i "1i %{lua: posix.putenv('SOURCE_DATE_EPOCH=$file_time') rpm.define('clamp_mtime_to_source_date_epoch 1') \
rpm.define('build_mtime_policy clamp_to_source_date_epoch')}" "$list"
  done
else
  cp -a --reflink=auto "$1/debug/." "$1/root/." "$2"
  date_files "$2"
fi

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
