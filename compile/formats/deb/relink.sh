# shellcheck shell=sh
# link_to_folder PATH ARGUMENT...: where the installed release has files below it, the link is the administrator's.
link_to_folder() {
  path=$1
  shift
  if [ "$DPKG_MAINTSCRIPT_NAME" = preinst ] &&
    dpkg-query --listfiles "$DPKG_MAINTSCRIPT_PACKAGE:$DPKG_MAINTSCRIPT_ARCH" 2>/dev/null | grep -qF -e "$path/"; then return; fi
  target=$(readlink "$path.dpkg-backup" || readlink "$path") || return 0
  dpkg-maintscript-helper symlink_to_dir "$path" "$target" -- "$@"
}
