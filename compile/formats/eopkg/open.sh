# shellcheck shell=sh
open_package() {
  case $1 in *.eopkg) ;; *) return ;; esac
  unzip -p "$1" install.tar.xz | tar --extract --xz --no-same-owner --warning=no-unknown-keyword --directory="$2"
  printf %s "${1##*/}" | sed -E 's/^(.*)-([^-]*-[^-]*)-[^-]*-([^-]*)\.eopkg$/\1\t\2\t\3/'
}
