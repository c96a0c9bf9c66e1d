# shellcheck shell=sh disable=SC2154,SC2034
# Installs, and then finds the file of each new package. Its header ties that to what the manager has checked.
. "$here/download.sh"
: >"$out/packages"
IDENTITY='%{NAME}\t%{EVR}\t%{ARCH}\t%{SHA1HEADER}%{SHA256HEADER}\n'

# claim: takes those of the addresses on its input that hold a package of $work/new, and strikes that from the list.
claim() {
  number=0
  while read -r given; do echo "$work/found-$((number += 1)) - $given"; done >"$work/candidates"
  [ -s "$work/candidates" ] || return 0
  download <"$work/candidates" || :
  while read -r path _ given; do
    identity=$(rpm --query --package --nosignature --queryformat "$IDENTITY" "$path" 2>/dev/null) || continue
    grep -qxF "$identity" "$work/new" || continue
    grep -vxF "$identity" "$work/new" >"$work/rest" || :
    mv "$work/rest" "$work/new"
    # What the build itself has made is no part of a lock.
    case $given in file://@RUN@/*) continue ;; esac
    printf '%s\t%s\t%s\n' "${identity%"$tab"*}" "$given" "$(sha256sum <"$path" | cut -c 1-64)" >>"$out/packages"
  done <"$work/candidates"
  rm -f "$work"/found-*
}

install_online() {
  in_root --query --all --queryformat "$IDENTITY" >"$work/before"
  run_manager install "$@"
  in_root --query --all --queryformat "$IDENTITY" | grep -vxFf "$work/before" |
    grep -vE "^(gpg-pubkey|tinsmith-needs)$tab" >"$work/new" || :
  # A list of mirrors names another one each time. The lock keeps its address for as long as that has the file.
  if grep -qsE '^(mirrorlist|metalink) *=' "$configs"/*.repo; then
    cut -f 1-3 "$work/new" | sed "s/\$/$tab/" >"$work/names"
    grep -Ff "$work/names" "$here/earlier" | cut -f 4 | claim
  fi
  [ -s "$work/new" ] || return 0
  # shellcheck disable=SC2046
  locate $(sed "s/$tab/-/; s/$tab/./; s/$tab.*//" "$work/new") >"$work/locations" || fail unreachable
  grep '://' "$work/locations" | sort | claim
  if [ -s "$work/new" ]; then cut -f 1-3 "$work/new" && fail no_address; fi
}
