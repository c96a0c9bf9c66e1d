# shellcheck shell=sh disable=SC2154
# Completes scripts and spec files from the file list. template.ts says how.

# write_parts LIST FOLDER: runs parts.awk, and after it the format's own-parts.awk.
write_parts() {
  export parts="$2" here
  rm -rf "$parts"
  mkdir -p "$parts"
  awk "$fields $(cat "$here/parts.awk" "$here/own-parts.awk")" "$here/accounts" "$here/relinked" "$1"
}

# needs_filling TEMPLATE PACKAGE: false, without starting a process, where all of it is optional and there is no part.
needs_filling() {
  [ -f "$1" ] && read -r first _ <"$1" || return
  set -- "$parts/$2".*
  [ "$first" != '#<<' ] || [ -e "$1" ]
}

# fill_in TEMPLATE
fill_in() {
  awk -f "$here/template.awk" "$1"
}
