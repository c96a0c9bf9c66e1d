# shellcheck shell=sh
open_package() {
  case $1 in *.deb | *.ddeb | *.udeb) ;; *) return ;; esac
  dpkg-deb --extract "$1" "$2"
  # shellcheck disable=SC2016
  dpkg-deb --show --showformat='${Package}\t${Version}\t${Architecture}' "$1"
}
