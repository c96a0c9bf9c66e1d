#!/bin/sh
# accounts.sh OWNER UID GID RUNNER UID GID FOLDER LIBRARIES: creates both users, and the two folders for the first.
set -eu
. "${0%/*}/prelude.sh"
# shellcheck source=/dev/null
. "$here/busybox.sh"

need() {
  command -v "$1" >/dev/null || fail no_tools
}

# create NAME UID GID
create() {
  getent group "$3" >/dev/null || { need groupadd && groupadd --system --non-unique --gid "$3" "$1"; } || return
  getent passwd "$2" >/dev/null && return
  need useradd
  # Without --no-log-init, a high number makes /var/log/lastlog huge.
  useradd --system --non-unique --no-log-init --create-home --home-dir "/home/$1" --uid "$2" --gid "$3" "$1"
}

need getent
create "$1" "$2" "$3" || fail lives
mkdir -p "$7" "$8"
chown "$2:$3" "$7" "$8"
create "$4" "$5" "$6" || fail runs
