# shellcheck shell=sh disable=SC2154
# For a package manager's lock.sh: gets the packages of a lock, by way of the cache, which keeps them under their hash.
# That defines `download`, whose input has "PATH HASH ADDRESS" on each line. A HASH of "-" is not to be checked.
pool=$work/pool
mkdir -p "$pool" "$work/incoming"

has_hash() {
  [ -f "$1" ] && [ "$(sha256sum <"$1")" = "$2  -" ]
}

# download_alone PATH HASH ADDRESS: once more, to learn what is wrong with it.
download_alone() {
  rm -f "$1"
  if ! printf '%s - %s\n' "$1" "$3" | download >"$work/reason" 2>&1; then
    cat "$work/reason"
    if grep -qiE "(^|[ :])(404|410)([ :]|$)|no such file|(couldn't|could not) (open|read) file" "$work/reason"; then fail "dropped $2"; fi
    fail "unreachable $2"
  fi
  has_hash "$1" "$2" || fail "wrong_hash $2"
}

# fill_pool LIST SUFFIX: links each package into $pool. The list has "NAME HASH ADDRESS" on each line.
fill_pool() {
  while read -r _ hash address; do
    [ -f "$cache/$hash" ] || printf '%s %s %s\n' "$work/incoming/$hash" "$hash" "$address"
  done <"$1" >"$work/wanted"
  if [ -s "$work/wanted" ]; then download <"$work/wanted" || :; fi
  while read -r path hash address; do
    has_hash "$path" "$hash" || download_alone "$path" "$hash" "$address"
    # Builds share the cache, so a file gets its name there only when it is whole.
    temporary=$(mktemp "$cache/partial.XXXXXX")
    mv "$path" "$temporary"
    mv "$temporary" "$cache/$hash"
  done <"$work/wanted"
  while read -r name hash _; do ln -sf "$cache/$hash" "$pool/$name$2"; done <"$1"
}
