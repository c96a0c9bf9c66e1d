#!/bin/sh
# patch.sh FOLDER STRIP PATCH: applies one patch.
# patch.sh FOLDER STRIP PATCHES VERSION DISTRO FORMAT: applies those of a folder that are meant for this build.
# With $TINSMITH_LIST, it applies none, and adds "name, SHA-1, SHA-256" of each to that file.
set -eu
. "${0%/*}/prelude.sh"
export LC_ALL=C
tree=$1 strip=$2 patches=${3%/}

# apply FILE STRIP
apply() {
  if [ -n "${TINSMITH_LIST-}" ]; then
    printf '%s\t%.40s\t%.64s\n' "${1#/patches/}" "$(sha1sum <"$1")" "$(sha256sum <"$1")" >>"$TINSMITH_LIST"
    return
  fi
  patch --directory="$tree" --strip="$2" --batch --forward --no-backup-if-mismatch --reject-file=- <"$1" || fail misfit
}

if [ $# -eq 3 ]; then
  [ -f "$3" ] || fail missing
  apply "$3" "$strip"
  exit
fi
version=$4 distro=$5 format=$6

# allows FILE FIELD WORD: whether the patch's DEP-3 header lists the word in that field, or has no such field.
allows() {
  awk -v field="$2:" -v word="$3" '
    /^(---|diff |Index: )/ { exit }
    /^[^ \t]/ || /^\r?$/ { inside = index(tolower($0), field) == 1; if (inside) { given = 1; sub(/^[^:]*:/, "") } }
    inside { for (i = split(tolower($0), words, /[ \t\r,]+/); i > 0; i--) if (words[i] == word) listed = 1 }
    END { exit given && !listed }' <"$1"
}

# consider FILE STRIP
consider() {
  [ -f "$1" ] || fail disorder "there is no patch file ${1#"$patches"/}"
  if allows "$1" distributions "$distro" && allows "$1" formats "$format"; then
    printf 'applying %s\n' "${1#"$patches"/}"
    apply "$1" "$2"
  else
    printf 'skipping %s, which is not for %s and %s\n' "${1#"$patches"/}" "$distro" "$format"
  fi
}

[ -d "$patches" ] || fail missing
if [ -f "$patches/series" ]; then
  # awk ends the last line, too.
  awk '{ sub(/\r$/, ""); sub(/(^|[ \t])#.*/, "") } NF' <"$patches/series" | while read -r name option; do
    case /$name/ in */../*) fail disorder "the series names $name, and may not leave its folder with \"..\"" ;; esac
    case $option in
      '') consider "$patches/$name" "$strip" ;;
      -p[0-9]) consider "$patches/$name" "${option#-p}" ;;
      *) fail disorder "the series gives $name the option $option, and only -pN is known" ;;
    esac
  done
else
  for file in "$patches"/*.patch "$patches"/*.diff; do
    if [ -f "$file" ]; then fail disorder "${file##*/} would be left out: move it into generic/, or list it in a file \"series\""; fi
  done
  for file in "$patches"/generic/* ${version:+"$patches/$version"/*}; do
    if [ -e "$file" ]; then consider "$file" "$strip"; fi
  done
fi
