# shellcheck shell=sh disable=SC2154
# Makes the packages of a lock all that apk knows. Their hashes stand in for their signatures.
. "$here/pool.sh"
. "$here/download.sh"

# offer_list LIST
offer_list() {
  fill_pool "$1" .apk
  find "$pool" -name '*.apk' | offer locked
}

install_online() {
  offer_list "$here/pool"
  set -- "$work/locked" add --allow-untrusted "$@"
  if [ -s "$here/spares" ] && ! manage "$@" --simulate >/dev/null 2>&1; then offer_list "$here/spares"; fi
  manage "$@" || fail unsatisfiable
}
