#!/bin/sh
# generate.sh FOLDER requires|provides THIS_BUILD [ISA]: a dependency generator for rpmbuild. For the file on standard
# input that `carriers` names, it prints all that relations.sh found of that file's package.
set -eu
tab='	'
while IFS= read -r file; do
  while IFS=$tab read -r path package kind; do
    [ "$RPM_BUILD_ROOT$path $kind" = "$file $2" ] || continue
    found=$1/$package
    if [ -f "$found.$kind" ]; then cat "$found.$kind"; fi
    [ "$kind" = requires ] || continue
    if [ -f "$found.libraries" ]; then cat "$found.libraries"; fi
    if [ -f "$found.siblings" ]; then sed "s/@ISA@/${4-}/; s/\$/ = $3/" "$found.siblings"; fi
  done <"$1/carriers"
done | sed '/^$/d' | sort -u
