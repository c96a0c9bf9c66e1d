# shellcheck shell=sh disable=SC2154
# apk reads its lists of protected folders when it starts, so it overwrites or deletes an edited file in a folder that
# no installed package has listed. The scripts keep a copy of such a file, and then do what apk does in /etc.

# The configuration files outside /etc, of either release. The new release decides whether a file is one.
guarded_files() {
  { earlier_attributes | cut -f 1,3; new_kinds; } |
    awk -F '\t' '{ kind[$1] = $2 } END { for (path in kind) if (kind[path] == "config" && path !~ "^/etc/") print path }'
}

# checksum_of PATH: as apk's database has it. That of a link is of its target's name.
checksum_of() {
  if [ -L "$1" ]; then printf %s "$(readlink "$1")"; else cat "$1"; fi | sha1sum | cut -c -40 | xxd -r -p | base64
}

is_file_or_link() {
  [ -f "$1" ] || [ -L "$1" ]
}

# is_same PATH PATH
is_same() {
  is_file_or_link "$1" && [ "$(checksum_of "$1")" = "$(checksum_of "$2")" ]
}

# Before the unpacking. The file stays in place, as no script runs if that fails.
copy_edited() {
  packaged=$(awk -v etc="$etc_folders" '
    /^F:/ { folder = "/" substr($0, 3) "/" }
    /^R:/ { name = substr($0, 3) }
    /^Z:Q1/ && folder ~ etc { print substr($0, 5), folder name }' /lib/apk/db/installed)
  guarded_files | while IFS= read -r path; do
    # An upgrade that was cut off may have left the only copy of an edit.
    if is_file_or_link "$path.apk-edited" && ! is_same "$path" "$path.apk-edited"; then
      saved=$(mktemp "$path.apk-old.XXXXXX")
      mv "$path.apk-edited" "$saved"
      printf 'what %s held before an unfinished upgrade is now %s\n' "$path" "$saved" >&2
    fi
    rm -f "$path.apk-edited"
    if is_file_or_link "$path" && ! printf '%s\n' "$packaged" | grep -qxF -e "$(checksum_of "$path") $path"; then
      cp -a "$path" "$path.apk-edited"
    fi
  done
}

restore_edited() {
  guarded_files | while IFS= read -r path; do
    is_file_or_link "$path.apk-edited" || continue
    if is_same "$path" "$path.apk-edited"; then rm "$path.apk-edited" && continue; fi
    if is_file_or_link "$path"; then
      mv "$path" "$path.apk-new"
      printf '%s was edited here, so the new one is %s\n' "$path" "$path.apk-new" >&2
    fi
    mv -T "$path.apk-edited" "$path"
  done
}
