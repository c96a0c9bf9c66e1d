#!/bin/sh
# apk.sh ROOT satisfy [FILE]...: installs what the lines of "requires" beside this file, and of each FILE, ask for.
# apk.sh ROOT install FOLDER: installs the packages in FOLDER, and whatever they still lack.
# apk.sh ROOT add|reinstall|upgrade FILE..., or remove NAME...: for `verify`.
# ROOT is / or a mounted image. Goes online only when something is missing, and leaves no index behind. Needs only BusyBox.
set -eu
export LC_ALL=C
. "${0%/*}/prelude.sh"
. "$here/trust.sh"
. "$here/logged.sh"
root=$1 mode=$2 division=@FACTS_DIR@
shift 2
command -v apk >/dev/null || fail no_apk
architecture=$(apk --print-arch)
cat /etc/apk/repositories /etc/apk/repositories.d/*.list >"$work/listed" 2>/dev/null || :
# Only this copy of the list has the logins of the build secret.
. "$here/logins.sh"
find_logins @CREDENTIALS_DIR@/apk
while read -r first second || [ -n "$first" ]; do
  log_in "${second:-$first}/"
  printf '%s%s\n' "${second:+$first }" "${address%/}"
done <"$work/listed" >"$work/repositories"
# BusyBox's find compares whole seconds, so made-keys.sh would miss a key of the second in which it started.
[ ! -f "$work/started" ] || touch -d "@$(($(stat -c %Y "$work/started") - 1))" "$work/started"
# A relation is one word, which may look like a pattern.
set -f

# manage LIST VERB ARGUMENT...: apk, with the repositories of this list and no others.
manage() {
  list=$1
  shift
  # apk refuses to work while a tag, as in curl@edge, has no repository. So the one that replaces the distro's gets all tags.
  if [ "$list" != "$work/repositories" ] && grep -q '^@' "$work/repositories"; then
    if [ "$list" = /dev/null ]; then
      offer nothing </dev/null
      list=$work/nothing
      set -- --allow-untrusted "$@"
    fi
    awk 'NR == 1 { folder = $0; print } /^@/ { print $1, folder }' "$list" "$work/repositories" >"$work/tagged"
    list=$work/tagged
  fi
  set -- --no-progress --no-cache --repositories-file "$list" "$@"
  if [ "$root" != / ]; then set -- --root "$root" --keys-dir /etc/apk/keys "$@"; fi
  apk "$@"
}

add_from_distro() {
  status=0
  logged manage "$work/repositories" add "$@" || status=$?
  # To apk, a repository that it cannot read or trust is only worth a warning.
  if grep -qE '^(WARNING|ERROR): .*(APKINDEX|Packages.adb|opening|Ignoring|UNTRUSTED|BAD signature)' "$work/log"; then fail unreachable; fi
  [ $status -eq 0 ] || fail_to_add
}

fail_to_add() {
  if grep -qE '^ERROR: .*exited with error' "$work/log"; then fail refused; fi
  fail unsatisfiable
}

install_online() {
  add_from_distro "$@"
}

# apk keeps one constraint for each name, the last. That is an upper bound, so it takes the highest version that may do.
satisfy() {
  [ $# -gt 0 ] || return 0
  if manage /dev/null add --simulate "$@" >/dev/null 2>&1; then manage /dev/null add --quiet "$@"; else install_online "$@"; fi
  for relation; do
    case $relation in *'>'*) manage /dev/null info --installed "$relation" >/dev/null || fail unsatisfiable "nothing meets $relation" ;; esac
  done
}

# offer NAME: adds the packages on its input to a repository, for which $work/NAME is the list. They need no signature.
offer() (
  set +f
  mkdir -p "$work/$1.d/$architecture"
  echo "$work/$1.d" >"$work/$1"
  cd "$work/$1.d/$architecture"
  while IFS= read -r file; do
    ln -sf "$file" "$(tar -xzOf "$file" .PKGINFO 2>/dev/null | awk '{ value[$1] = $3 } END { print value["pkgname"] "-" value["pkgver"] }').apk"
  done
  set -- ./*.apk
  [ -e "$1" ] || set -- --index /dev/null
  apk index --quiet --no-warnings --allow-untrusted --rewrite-arch "$architecture" --output APKINDEX.tar.gz "$@"
)

# Installs what the job "divide" has listed in $division: first the distro's packages, and then the build's own.
# shellcheck disable=SC2046,SC2013
install_divided() {
  satisfy $(cat "$division/outside")
  [ -s "$division/own-files" ] || return 0
  offer own <"$division/own-files"
  # With --upgrade and without a version, they stay free to be upgraded later.
  logged manage "$work/own" add --allow-untrusted --upgrade $(cut -d = -f 1 "$division/own-versions") || fail_to_add
  for exact in $(cat "$division/own-versions"); do
    manage /dev/null info --installed "$exact" >/dev/null && continue
    [ "$mode" != upgrade ] || fail not_newer
    logged manage "$work/own" add --allow-untrusted "$exact" || fail_to_add
  done
}

install_given() {
  [ -s "$division/given" ] || fail no_packages
  install_divided
}

# shellcheck source=/dev/null
if [ -f "$here/lock.sh" ]; then . "$here/lock.sh"; fi
if [ "$root" != / ] && [ ! -d "$root/lib/apk/db" ] && [ ! -d "$root/usr/lib/apk/db" ]; then
  manage /dev/null add --quiet --initdb
  [ -d "$root/tmp" ] || mkdir "$root/tmp"
  chmod 1777 "$root/tmp"
fi
# shellcheck disable=SC2046
case $mode in
  satisfy)
    if [ -f "$division/outside" ]; then
      install_divided
    else
      satisfy $(awk '{ gsub(/ /, "") } !seen[$0]++' "$here/requires" "$@")
    fi
    ;;
  remove) manage /dev/null del "$@" || fail refused ;;
  reinstall)
    install_given
    manage "$work/own" fix --allow-untrusted --reinstall $(cat "$division/given") || fail refused
    ;;
  *) install_given ;;
esac
# The log has the time of day. The devices were made for the scripts.
rm -f "$root/var/log/apk.log"
if [ "$root" != / ] && [ -d "$root/dev" ]; then find "$root/dev" -mindepth 1 -delete; fi
