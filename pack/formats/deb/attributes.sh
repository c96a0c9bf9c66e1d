# shellcheck shell=sh disable=SC2154
# Reads what tar lists, and prints a row for each file and folder.
archived_rows() {
  awk -v OFS='\t' '/^[-d]/ {
    mode = 0
    for (n = 2; n <= 10; n++) mode = mode * 2 + (substr($1, n, 1) ~ /[rwxst]/)
    for (n = 1; n <= 3; n++) if (substr($1, 1 + 3 * n, 1) ~ /[sStT]/) mode += 4096 / 2 ^ n
    split($2, owner, "/")
    path = $0
    sub(/^[^ ]+ +[^ ]+ +[^ ]+ +[^ ]+ +[^ ]+ +(\.?\/)?/, "", path)
    sub(/\/$/, "", path)
    print "/" path, "archived", "-", sprintf("%o", mode), owner[1], owner[2]
  }'
}

# leaves_rows PACKAGE SCRIPT
leaves_rows() {
  dpkg-query --control-show "$1" "$2" 2>/dev/null | grep -qF "$shipped"
}

# Another tool's deb leaves no rows. dpkg lists its paths, and apt may have kept that deb. Change times would prove
# nothing: dpkg carries a mode over to the next release's file, and so does a restored backup.
earlier_attributes() {
  cat "$shipped".* 2>/dev/null || :
  cache=/var/cache/apt/archives/
  eval "$(apt-config shell cache Dir::Cache::archives/d 2>/dev/null)"
  dpkg-query --show --showformat='${binary:Package} ${Package}_${Version}_${Architecture}.deb\n' "$DPKG_MAINTSCRIPT_PACKAGE" 2>/dev/null |
    while read -r name file; do
      file=$cache$(printf %s "$file" | sed 's/:/%3a/g')
      if leaves_rows "$name" preinst; then continue; fi
      # Of a package that was removed, dpkg has kept only postrm.
      leaves_rows "$name" postrm || dpkg-query --listfiles "$name" 2>/dev/null | awk -v OFS='\t' '/^\// { print $0, "listed" }'
      [ -f "$file" ] || continue
      dpkg-deb --fsys-tarfile "$file" | TAR_OPTIONS='' tar --list --verbose --quoting-style=literal --file=- | archived_rows
    done
}
