# shellcheck shell=sh disable=SC2154
# A lock has no credentials. An address gets those with which the repositories' settings name the same host.

# find_logins FILE...
find_logins() {
  cat "$@" 2>/dev/null | sed 's/^[[:space:]]*#.*//' | grep -oE '[a-z]+://[^/[:space:]]*@[^/[:space:]]*' >"$work/logins" || :
}

# log_in ADDRESS: sets $address.
log_in() {
  address=$1
  while IFS= read -r login; do
    site=${login%%://*}://${login##*@}
    case $address in "$site"/*) address=$login${address#"$site"} ;; esac
  done <"$work/logins"
}
