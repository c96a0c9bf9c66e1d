#!/bin/sh
# stage.sh BUILD OUT: makes what Staged in stage.ts describes. Each part decides in one pass of awk, which writes lists
# to $notes, and then gives a whole list to one tool.
set -eu
. "${0%/*}/prelude.sh"
. "$here/list.sh"
. "$here/gather.sh"
. "$here/strip.sh"
export LC_ALL=C
umask 022
mkdir -p "$2/root" "$2/debug" "$2/linked" "$2/notes"
staged=$(cd "$2" && pwd -P)
root=$staged/root notes=$staged/notes
read -r symbols library_mode <"$here/settings"
read -r main <"$here/packages"
export notes staged symbols library_mode main
odd="*[$tab
]*"

# each LIST COMMAND...: runs the command on the lines of a file in $notes, if awk wrote one.
each() {
  lines=$notes/$1
  shift
  if [ -s "$lines" ]; then xargs -d '\n' "$@" <"$lines"; fi
}

# An awk program that finds a fault in the recipe writes the failure's name, and then the details, to this file.
refuse() {
  { IFS= read -r failure && fail "$failure" "$(cat)"; } <"$notes/refusal"
}

write_list() {
  grep -axEf "$here/system-folders" "$notes/folders" >"$notes/shared" || :
  awk -f "$here/describe.awk" "$notes/planned" "$notes/shared" "$notes/linked" "$notes/tree" >"$notes/lines"
  if [ -s "$here/claims" ]; then
    awk "$fields $(cat "$here/paths.awk" "$here/divide.awk")" "$here/claims" "$notes/lines" >"$notes/divided" || refuse
    mv "$notes/divided" "$notes/lines"
  fi
  awk "$fields $(cat "$here/symbols.awk")" "$notes/symbols" "$notes/lines" | sort >"$staged/list"
}

check_accounts() {
  [ -s "$here/without-accounts" ] || return 0
  # shellcheck disable=SC2016
  awk "$fields $(cat "$here/paths.awk")"'
    FILENAME == ARGV[1] { made[$1, $2]; next }
    FILENAME == ARGV[2] { lacking[$1]; next }
    package in lacking && (("user", user) in made || ("group", group) in made) {
      refuse("no_account", package, path " belongs to " user ":" group)
    }' "$here/accounts" "$here/without-accounts" "$staged/list" || refuse
}

link_for_scan() {
  while read -r name; do
    mkdir "$staged/linked/$name"
    from_list "$staged" "$name" '
      BEGIN { while ((getline line < (ENVIRON["notes"] "/linked")) > 0) linked[line] }
      path in linked || kind == "link" && path ~ /[.]so([.][^\/]*)?$/ { print "." path }' |
      xargs -r -d '\n' cp --parents --no-dereference --link -t "$staged/linked/$name"
  done <"$here/packages"
}

# Last, as only root can work with a file or folder that is read-only. The fifth digit lets chmod clear a set-id bit.
set_modes() {
  for paths in "$notes"/mode.*; do each "${paths##*/}" chmod "0${paths##*.}"; done
}

cd "$1"
gather
cd "$root"
find . -mindepth 1 -type d -fprintf "$notes/folders" '/%P\n' , -printf '/%P\t%y\t%m\t%n\t%i\t%s\n' | sort >"$notes/tree"
strip_programs
write_list
check_accounts
link_for_scan
set_modes
rm -r "$notes"
