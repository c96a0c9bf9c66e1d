# shellcheck shell=sh disable=SC2154
# Downloads apks with BusyBox's wget, or with curl where there is one: that also knows HTTPS through a proxy.
. "$here/logins.sh"

download() {
  find_logins "$work/repositories"
  status=0
  while read -r path _ given; do
    log_in "$given"
    case $address in
      file://*) cp "${address#file://}" "$path" ;;
      *) if command -v curl >/dev/null; then curl -fsSLg --retry 3 -o "$path" "$address"; else wget -q -O "$path" "$address"; fi ;;
    esac 2>&1 || status=1
  done
  return $status
}
