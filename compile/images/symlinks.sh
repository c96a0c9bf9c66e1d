#!/bin/sh
# symlinks.sh ROOT [TARGET PATH USER GROUP]...: makes links in an image that may have no programs of its own.
set -eu
. "${0%/*}/prelude.sh"
root=$1
shift

# id_of NAME passwd|group: by the image's own accounts.
id_of() {
  case $1 in *[!0-9]*) ;; *) echo "$1" && return ;; esac
  while IFS=: read -r name _ id _; do
    if [ "$name" = "$1" ]; then echo "$id" && return; fi
  done <"$root/etc/$2"
  printf 'error: %s is not in /etc/%s of the image\n' "$1" "$2" >&2
  return 1
}

# inside FOLDER: where it is under ROOT, with links followed as the image would follow them.
inside() (
  path=$1
  hops=0
  done_part=
  while [ -n "$path" ] && [ "$hops" -lt 40 ]; do
    path=${path#/}
    part=${path%%/*}
    path=${path#"$part"}
    if [ "$part" = .. ]; then
      done_part=${done_part%/*}
    elif [ -L "$root$done_part/$part" ]; then
      hops=$((hops + 1))
      target=$(readlink "$root$done_part/$part")
      case $target in /*) done_part= ;; esac
      path=$target$path
    elif [ -n "$part" ] && [ "$part" != . ]; then
      done_part=$done_part/$part
    fi
  done
  printf '%s\n' "$root$done_part"
)

while [ $# -gt 0 ]; do
  folder=$(inside "${2%/*}")
  { mkdir -p "$folder" && ln -sfT -- "$1" "$folder/${2##*/}" && user=$(id_of "$3" passwd) && group=$(id_of "$4" group) &&
    chown --no-dereference "$user:$group" "$folder/${2##*/}"; } || fail "link $2"
  shift 4
done
