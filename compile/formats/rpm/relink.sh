# shellcheck shell=sh
# For a folder that %pretrans has moved away, where it left the mark PATH.rpmrelinking.

# clear_moved PACKAGE PATH: only what the administrator put or edited there stays. The package may have had another name.
clear_moved() {
  if [ ! -e "$2.rpmrelinking" ] || ! command -v rpm >/dev/null; then return; fi
  { rpm --query --list --noconfig "$1" || rpm --query --list --noconfig --file "$2"; } 2>/dev/null | sort -r |
    while IFS= read -r path; do
      case $path in "$2"/*) rm -df "$2.rpmmoved${path#"$2"}" 2>/dev/null || : ;; esac
    done
  rm -df "$2.rpmmoved" 2>/dev/null || :
}

# hide_link PATH: while rpm erases the old folder's files, which it would look for through the link.
hide_link() {
  if [ -e "$1.rpmrelinking" ]; then rm "$1"; fi
}

# restore_link PATH TARGET
restore_link() {
  if [ -e "$1.rpmrelinking" ]; then ln -sfn -- "$2" "$1" && rm "$1.rpmrelinking"; fi
}
