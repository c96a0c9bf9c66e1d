# shellcheck shell=sh disable=SC2154
# apk writes its database when all is done, so every script still finds the earlier release there.
earlier_attributes() {
  awk -F : -v OFS='\t' -v packages=" $packages " -v etc="$etc_folders" '
    function flush() { if (path && index(packages, " " name " ")) print path, "earlier", kind, mode, user, group; path = "" }
    /^[PFR]:/ { flush(); text = substr($0, 3); user = group = 0 }
    /^P:/ { name = text }
    /^F:/ { path = folder = "/" text; kind = "folder"; mode = 755 }
    /^R:/ { path = (folder == "/" ? "" : folder) "/" text; kind = path ~ etc ? "config" : "file"; mode = 644 }
    /^[Ma]:/ { user = $2; group = $3; mode = $4; if (mode == 777 && kind != "folder") kind = "link" }
    END { flush() }' /lib/apk/db/installed
}

packaged_files() {
  earlier_attributes | awk -F '\t' '$3 != "config" { print $1 }'
}

# finish_path PATH
finish_path() {
  was_moved "$1" || return 0
  clear_moved "$1"
  rm "$1${mark}relinking"
}

# retire_config PATH: apk has deleted it, unless it was edited.
retire_config() {
  if [ -f "$1" ] && earlier_attributes | cut -f 1 | grep -qxF -e "$1"; then
    mv "$1" "$1.apk-old"
    printf '%s is no longer used, and is now %s\n' "$1" "$1.apk-old" >&2
  fi
}
