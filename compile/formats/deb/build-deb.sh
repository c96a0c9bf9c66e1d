# shellcheck shell=sh disable=SC2154
# Part of pack.sh.

# build_deb TREE METHOD LEVEL: writes the package to $out. No file in it is newer than $file_time.
build_deb() {
  set -- "$@" "$(sed -n 's/^Installed-Size: //p' "$1/DEBIAN/control")"
  if [ "$2" != gzip ] || [ "$4" -le 8192 ]; then
    run_dpkg_deb "$1" "$2" "$3" "$out"
    return
  fi

  # dpkg-deb's own gzip uses one core.
  plain=$(mktemp -d "$notes/plain.XXXXXX")
  run_dpkg_deb "$1" none 0 "$plain" >/dev/null
  deb=$(basename "$plain"/*.deb)
  echo 2.0 >"$plain/debian-binary"
  dpkg-deb --ctrl-tarfile "$plain/$deb" >"$plain/control.tar"
  gzip -n "$plain/control.tar"
  { dpkg-deb --fsys-tarfile "$plain/$deb" && rm "$plain/$deb"; } | sh "$here/gzip.sh" "$3" >"$plain/data.tar.gz"
  [ ! -e "$plain/$deb" ]
  write_ar "$plain/debian-binary" "$plain/control.tar.gz" "$plain/data.tar.gz" >"$out/$deb"
  echo "packed $deb"
}

# run_dpkg_deb TREE METHOD LEVEL FOLDER
run_dpkg_deb() {
  SOURCE_DATE_EPOCH=$file_time dpkg-deb --root-owner-group -Z"$2" -z"$3" --build "$1" "$4"
}

# As deb(5) has it. GNU ar would end each name with a slash.
write_ar() {
  echo '!<arch>'
  for member; do
    size=$(stat --format=%s "$member")
    printf '%-16s%-12s0     0     100644  %-10s`\n' "${member##*/}" "$file_time" "$size"
    cat "$member"
    if [ $((size % 2)) = 1 ]; then echo; fi
  done
}
