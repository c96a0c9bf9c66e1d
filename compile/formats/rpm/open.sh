# shellcheck shell=sh disable=SC2154
open_package() {
  case $1 in *.src.rpm) return ;; *.rpm) ;; *) return ;; esac
  rpm2archive - <"$1" >"$work/archive"
  tar --extract --no-same-owner --file="$work/archive" --directory="$2"
  rpm --query --package --nosignature --queryformat '%{NAME}\t%{EVR}\t%{ARCH}' "$1"
}
