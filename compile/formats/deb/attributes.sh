# shellcheck shell=sh
# set_attributes OWNER SETID CAPABILITIES, for the paths on standard input. In this order, because a change of owner
# clears the other two. What the administrator has set with dpkg-statoverride stays.
set_attributes() {
  overridden=$(dpkg-statoverride --list | cut -d ' ' -f 4-)
  paths=$(grep -vxF -e "$overridden" | while IFS= read -r path; do
    if [ -e "$path" ] || [ -L "$path" ]; then printf '%s\n' "$path"; fi
  done)
  printf %s "$paths" | xargs -r -d '\n' chown --no-dereference "$1"
  [ -n "$2$3" ] || return 0
  top=
  printf '%s\n' "$paths" | while IFS= read -r path; do
    if [ -L "$path" ] || [ -z "$path" ]; then continue; fi
    # The mode is that of the artifact itself, not of what a folder holds.
    case $path in "${top:-.}"/*) ;; *) top=$path ;; esac
    if [ -n "$2" ] && [ "$path" = "$top" ]; then chmod "$2" "$path"; fi
    if [ -n "$3" ] && [ -f "$path" ]; then setcap "$3" "$path"; fi
  done
}
