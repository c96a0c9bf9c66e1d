# shellcheck shell=sh
# What a source package has in place of the steps that are no command. Sourced by rebuild.sh, which sets $upstream.

# in_folder FOLDER COMMAND...
in_folder() (
  mkdir -p -- "$1"
  CDPATH='' cd -- "$1" || exit
  shift
  "$@"
)

# run_script TEXT ARGUMENT...: the arguments are those of step.sh. Not in /tmp, where nothing may be executable.
run_script() (
  script=$(mktemp "$PWD/../script.XXXXXX")
  trap 'rm -f "$script"' EXIT
  printf %s "$1" >"$script"
  chmod 555 "$script"
  shift
  run_step "$@" "$script"
)

# write_file PATH TEXT [MODE]
write_file() {
  mkdir -p -- "$(dirname -- "$1")"
  overwrite "$1" printf %s "$2"
  if [ $# -gt 2 ]; then chmod -- "$3" "$1"; fi
}

# repeat_edit PATH NUMBER: a file that the steps made differently here gets the edit as a patch.
repeat_edit() {
  # shellcheck disable=SC2154
  set -- "$1" "$upstream/edits/$2"
  if cmp -s -- "$1" "$2/before"; then
    overwrite "$1" cat "$2/after"
  else
    diff -u "$2/before" "$2/after" | patch --force --no-backup-if-mismatch -- "$1"
  fi
}

# overwrite PATH COMMAND...: also a read-only file, which stays so.
overwrite() (
  path=$1
  shift
  if [ -e "$path" ] && [ ! -w "$path" ]; then
    chmod -- u+w "$path"
    trap 'chmod -- u-w "$path"' EXIT
  fi
  "$@" >"$path"
)
