#!/bin/sh
# pack.sh STAGED SCANNED TREES OUT: makes a .deb and its -dbgsym for each package of debian/control, each from a tree of
# its own below TREES. Runs in the folder that holds debian/.
set -eu
. "${0%/*}/prelude.sh"
. "$here/list.sh"
export LC_ALL=C.UTF-8
umask 022
staged=$1 out=$4
read -r _ version _ <debian/changelog
version=${version#(} && version=${version%)}
# Given, so that dpkg's tools do not each ask a compiler.
export DEB_BUILD_ARCH="${DEB_BUILD_ARCH:-$(dpkg --print-architecture)}"
export DEB_HOST_ARCH="${DEB_HOST_ARCH:-$DEB_BUILD_ARCH}"

# copy_out FROM TREE CONDITION: copies those of the package's paths for whose line the awk condition holds.
copy_out() {
  mkdir -p "$2/DEBIAN"
  from_list "$staged" "$name" "$3 { print \".\" path }" >"$2.paths"
  [ -s "$2.paths" ] || return 0
  tar --create --file="$2.tar" --directory="$1" --no-recursion --verbatim-files-from --no-unquote --files-from=- <"$2.paths"
  tar --extract --file="$2.tar" --directory="$2" --same-permissions --touch
  rm "$2.tar"
}

# finish TREE COMPRESSOR [GENCONTROL OPTION]...
finish() {
  tree=$1 compressor=$2
  shift 2
  (cd "$tree" && find . -path ./DEBIAN -prune -o -type f ! -path './etc/*' -printf '%P\0' | sort -z |
    xargs -0r md5sum -- | sed '/^\\/{s/^\\//;s/\\\\/\\/g}') >"$tree/DEBIAN/md5sums"
  [ -s "$tree/DEBIAN/md5sums" ] || rm "$tree/DEBIAN/md5sums"
  dpkg-gencontrol -p"$name" -P"$tree" -Vshlibs:Depends="$depends" "$@"
  find "$tree" -exec touch --no-dereference --date="@$SOURCE_DATE_EPOCH" {} +
  dpkg-deb --root-owner-group -Z"$compressor" -z1 --build "$tree" "$out"
}

pack_symbols() {
  mkdir -p "$debug/usr/share/doc"
  ln -s "$name" "$debug/usr/share/doc/$name-dbgsym"
  ids=$(find "$debug" -path '*/.build-id/*' -type f | sed -E 's|.*/(..)/(.*)\.debug$|\1\2|' | sort | xargs)
  # The symbols are compressed already, so xz would only take time.
  finish "$debug" gzip -DPackage="$name-dbgsym" -DDepends="$name (= $version)" -DDescription="debug symbols for $name" \
    -DSection=debug -DAuto-Built-Package=debug-symbols ${ids:+-DBuild-Ids="$ids"} \
    -UPre-Depends -URecommends -UProvides -UConflicts -UReplaces -UHomepage
}

pack() {
  depends=$(sed "s|\$| (= $version)|" "$scanned/own" | cat - "$scanned/external" | paste -s -d ,)
  symbols=
  copy_out "$staged/debug" "$debug" 'role == "symbols"'
  if [ -d "$debug/usr" ]; then
    pack_symbols &
    symbols=$!
  fi

  copy_out "$staged/root" "$root" 'role != "symbols"'
  doc=$root/usr/share/doc/$name
  mkdir -p "$doc"
  [ -e "$doc/copyright" ] || cat debian/copyright >"$doc/copyright"
  [ -e "$doc/changelog.Debian.gz" ] || gzip -9n <debian/changelog >"$doc/changelog.Debian.gz"

  for script in preinst postinst prerm postrm; do
    [ -f "$here/$name.$script" ] || continue
    while IFS= read -r line; do
      case $line in
        '#ATTRIBUTES') from_list "$staged" "$name" "$(cat "$here/attributes.awk")" ;;
        *) printf '%s\n' "$line" ;;
      esac
    done <"$here/$name.$script" >"$root/DEBIAN/$script"
    chmod 0755 "$root/DEBIAN/$script"
  done

  # Until postinst has given such a file its owner, a setuid bit would be root's.
  from_list "$staged" "$name" 'mode ~ /^[2-7]/ && (user != "root" || group != "root" || capabilities != "-") { print "." path }' |
    (cd "$root" && xargs -r -d '\n' chmod a-s)

  from_list "$staged" "$name" 'role == "config" { print path }' >"$root/DEBIAN/conffiles"
  [ -s "$root/DEBIAN/conffiles" ] || rm "$root/DEBIAN/conffiles"
  if [ -s "$scanned/libraries" ]; then
    sort -u "$scanned/libraries" | sed "s/\$/ $name (>= ${version%-*})/" >"$root/DEBIAN/shlibs"
    echo 'activate-noawait ldconfig' >"$root/DEBIAN/triggers"
  fi

  finish "$root" xz
  if [ -n "$symbols" ]; then wait "$symbols"; fi
}

names=$(sed -n 's/^Package: //p' debian/control)
for name in $names; do
  scanned=$2/$name root=$3/$name/root debug=$3/$name/debug
  pack
done
