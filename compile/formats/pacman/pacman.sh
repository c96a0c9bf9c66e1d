#!/bin/sh
# pacman.sh ROOT FOLDER: installs the packages in FOLDER over a Debian system.
# pacman.sh ROOT add|reinstall|upgrade FILE..., or remove NAME...: for `verify`.
# What they depend on is there as far as Debian has it, but only dpkg knows.
set -eu
. "${0%/*}/prelude.sh"
export LC_ALL=C.UTF-8
root=$1 mode=$2
shift 2
printf '[options]\nSigLevel = Never\nLogFile = /dev/null\n' >"$work/pacman.conf"
mkdir -p "$root/var/lib/pacman"

# To pacman, a script that fails is only worth a line. It is told to remove what conflicts.
manage() {
  pacman --config "$work/pacman.conf" --root "$root" --dbpath "$root/var/lib/pacman" --noconfirm --ask 4 --nodeps --nodeps "$@" \
    >"$work/log" 2>&1 || echo 'error: pacman failed' >>"$work/log"
  cat "$work/log"
  if [ "$mode" = upgrade ] && grep -q '^warning: downgrading' "$work/log"; then fail not_newer; fi
  if grep -qE '^error: (pacman|command) failed' "$work/log"; then fail refused; fi
}

case $mode in
  add | reinstall | upgrade) manage --upgrade "$@" ;;
  remove) manage --remove "$@" ;;
  *)
    find "$mode" -name '*.pkg.tar*' ! -name '*.sig' ! -name '*-debug-[0-9]*' | sort | while IFS= read -r package; do
      manage --upgrade --overwrite '*' "$package"
    done
    ;;
esac
