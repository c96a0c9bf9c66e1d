# shellcheck shell=sh
open_package() {
  case $1 in *.sig) return ;; *.pkg.tar*) ;; *) return ;; esac
  tar --extract --no-same-owner --warning=no-unknown-keyword --file="$1" --directory="$2"
  awk '{ value[$1] = $3 } END { print value["pkgname"] "\t" value["pkgver"] "\t" value["arch"] }' "$2/.PKGINFO"
  rm -f "$2"/.[!.]*
}
