# shellcheck shell=sh
# clear_moved PACKAGE PATH: of the folder that was moved away, only what the administrator put or edited there stays.
clear_moved() {
  if [ ! -d "$2.rpmmoved" ] || ! command -v rpm >/dev/null; then return; fi
  rpm --query --list --noconfig "$1" | sort -r | while IFS= read -r path; do
    case $path in "$2"/*) rm -df "$2.rpmmoved${path#"$2"}" 2>/dev/null || : ;; esac
  done
  rm -df "$2.rpmmoved" 2>/dev/null || :
}
