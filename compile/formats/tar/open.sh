# shellcheck shell=sh
open_package() {
  case $1 in *.tar | *.tar.[gx]z | *.tar.zst) ;; *) return ;; esac
  tar --extract --no-same-owner --file="$1" --directory="$2"
  printf %s "${1##*/}" | sed -E 's/^(.*)_([^_]*)_([^_.]*)\.tar[.a-z]*$/\1\t\2\t\3/'
}
