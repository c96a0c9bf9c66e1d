#!/bin/sh
# pack.sh STAGED SCANNED OUT: makes a .deb and its -dbgsym for each package of debian/control. Runs in the folder that
# holds debian/, and changes STAGED.
set -eu
export LC_ALL=C.UTF-8
umask 022
here=$(cd "${0%/*}" && pwd)
out=$3
read -r main version _ <debian/changelog
version=${version#(} && version=${version%)}
# Given, so that dpkg's tools do not each ask a compiler.
export DEB_BUILD_ARCH="${DEB_BUILD_ARCH:-$(dpkg --print-architecture)}"
export DEB_HOST_ARCH="${DEB_HOST_ARCH:-$DEB_BUILD_ARCH}"

paths_of() {
  sed -n "s/^$1\t//p" "$staged/index"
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
  debug=$staged/debug
  mkdir -p "$debug/DEBIAN" "$debug/usr/share/doc"
  ln -s "$name" "$debug/usr/share/doc/$name-dbgsym"
  ids=$(find "$debug" -path '*/.build-id/*' -type f | sed -E 's|.*/(..)/(.*)\.debug$|\1\2|' | sort | xargs)
  # The symbols are compressed already, so xz would only take time.
  finish "$debug" gzip -DPackage="$name-dbgsym" -DDepends="$name (= $version)" -DDescription="debug symbols for $name" \
    -DSection=debug -DAuto-Built-Package=debug-symbols ${ids:+-DBuild-Ids="$ids"} \
    -UPre-Depends -URecommends -UProvides -UConflicts -UReplaces -UHomepage
}

pack() {
  depends=$(sed "s|^[.]\$|$main|; s|^parts/||; s|\$| (= $version)|" "$scanned/siblings" | cat - "$scanned/external" | paste -s -d ,)
  symbols=
  if [ -d "$staged/debug/usr" ]; then
    pack_symbols &
    symbols=$!
  fi

  doc=$root/usr/share/doc/$name
  mkdir -p "$doc" "$root/DEBIAN"
  [ -e "$doc/copyright" ] || cat debian/copyright >"$doc/copyright"
  [ -e "$doc/changelog.Debian.gz" ] || gzip -9n <debian/changelog >"$doc/changelog.Debian.gz"

  for script in preinst postinst prerm postrm; do
    [ -f "$here/$name.$script" ] || continue
    while IFS= read -r line; do
      case $line in
        '#PATHS '*[0-9]) paths_of "${line#* }" ;;
        *) printf '%s\n' "$line" ;;
      esac
    done <"$here/$name.$script" >"$root/DEBIAN/$script"
    chmod 0755 "$root/DEBIAN/$script"
  done

  # Until postinst has given such a file its owner, a setuid bit would be root's.
  while read -r number; do
    paths_of "$number" | while IFS= read -r path; do
      if [ -u "$root$path" ] || [ -g "$root$path" ]; then chmod a-s "$root$path"; fi
    done
  done <"$here/$name.deferred"

  # Linkers make a library executable, which Debian Policy forbids. A mode that the recipe gives stays.
  while read -r number; do paths_of "$number"; done <"$here/moded" >"$staged/moded"
  find "$staged/linked" -type f -name 'lib*.so*' -perm 0755 -printf '/%P\n' | grep -vxFf "$staged/moded" |
    while IFS= read -r path; do chmod 0644 "$root$path"; done

  if [ -d "$root/etc" ]; then
    find "$root/etc" -type f -printf '/etc/%P\n' | sort >"$root/DEBIAN/conffiles"
    [ -s "$root/DEBIAN/conffiles" ] || rm "$root/DEBIAN/conffiles"
  fi
  if [ -s "$scanned/libraries" ]; then
    sort -u "$scanned/libraries" | sed "s/\$/ $name (>= ${version%-*})/" >"$root/DEBIAN/shlibs"
    echo 'activate-noawait ldconfig' >"$root/DEBIAN/triggers"
  fi

  finish "$root" xz
  if [ -n "$symbols" ]; then wait "$symbols"; fi
}

names=$(sed -n 's/^Package: //p' debian/control)
for name in $names; do
  if [ "$name" = "$main" ]; then part=.; else part=parts/$name; fi
  staged=$1/$part scanned=$2/$part root=$1/$part/root
  pack
done
