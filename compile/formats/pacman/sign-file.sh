# shellcheck shell=sh disable=SC2154
# For signing/gpg.sh. pacman reads no armoured signature.
sign_file() {
  gpg --local-user "$key" --detach-sign "$1"
}
