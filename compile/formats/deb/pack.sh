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

# Writes to $notes a list of the package's paths for each thing that is done with some of them.
sort_paths() {
  mkdir -p "$notes"
  : >"$notes/tools"
  from_list "$staged" "$name" '
    function add(list, line) { print line > (ENVIRON["notes"] "/" list) }
    { add(role == "symbols" ? "symbols" : "files", "." path) }
    role == "config" { add("conffiles", path) }
    user != "root" || group != "root" || capabilities != "-" { add(mode ~ /^[2-7]/ ? "set-id" : "owned", "." path) }
    capabilities != "-" && origin == "-" && !capable++ { add("tools", "libcap2-bin") }'
}

# copy_out LIST FROM TREE
copy_out() {
  {
    tar --create --directory="$2" --no-recursion --verbatim-files-from --no-unquote --files-from=- <"$1" || : >"$1.failed"
  } | tar --extract --directory="$3" --same-permissions --touch
  [ ! -e "$1.failed" ]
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
  mkdir -p "$debug/DEBIAN" "$debug/usr/share/doc"
  copy_out "$notes/symbols" "$staged/debug" "$debug"
  ln -s "$name" "$debug/usr/share/doc/$name-dbgsym"
  ids=$(find "$debug" -path '*/.build-id/*' -type f | sed -E 's|.*/(..)/(.*)\.debug$|\1\2|' | sort | xargs)
  # The symbols are compressed already, so xz would only take time.
  finish "$debug" gzip -DPackage="$name-dbgsym" -DDepends="$name (= $version)" -DDescription="debug symbols for $name" \
    -DSection=debug -DAuto-Built-Package=debug-symbols ${ids:+-DBuild-Ids="$ids"} \
    -UPre-Depends -URecommends -UProvides -UConflicts -UReplaces -UHomepage
}

print_attributes() {
  cat "$here/attributes.sh"
  from_list "$staged" "$name" "$(cat "$here/attributes.awk")"
}

pack() {
  sort_paths
  depends=$(sed "s|\$| (= $version)|" "$scanned/own" | cat - "$scanned/external" "$notes/tools" | paste -s -d ,)
  symbols=
  if [ -f "$notes/symbols" ]; then
    pack_symbols &
    symbols=$!
  fi

  mkdir -p "$root/DEBIAN"
  if [ -f "$notes/files" ]; then copy_out "$notes/files" "$staged/root" "$root"; fi
  doc=$root/usr/share/doc/$name
  mkdir -p "$doc"
  [ -e "$doc/copyright" ] || cat debian/copyright >"$doc/copyright"
  [ -e "$doc/changelog.Debian.gz" ] || gzip -9n <debian/changelog >"$doc/changelog.Debian.gz"

  has_attributes=
  if [ -f "$notes/owned" ] || [ -f "$notes/set-id" ]; then has_attributes=yes; fi
  for script in preinst postinst prerm postrm; do
    template=$here/$name.$script
    if [ ! -f "$template" ] && [ "$script$has_attributes" = postinstyes ]; then template=$here/postinst; fi
    [ -f "$template" ] || continue
    while IFS= read -r line; do
      case $line in
        '#ATTRIBUTES') if [ -n "$has_attributes" ]; then print_attributes; fi ;;
        *) printf '%s\n' "$line" ;;
      esac
    done <"$template" >"$root/DEBIAN/$script"
    chmod 0755 "$root/DEBIAN/$script"
  done

  # Until postinst has given such a file its owner, a setuid bit would be root's.
  if [ -f "$notes/set-id" ]; then (cd "$root" && xargs -d '\n' chmod a-s) <"$notes/set-id"; fi

  if [ -f "$notes/conffiles" ]; then cat "$notes/conffiles" >"$root/DEBIAN/conffiles"; fi
  if [ -s "$scanned/libraries" ]; then
    sort -u "$scanned/libraries" | sed "s/\$/ $name (>= ${version%-*})/" >"$root/DEBIAN/shlibs"
    echo 'activate-noawait ldconfig' >"$root/DEBIAN/triggers"
  fi

  finish "$root" xz
  if [ -n "$symbols" ]; then wait "$symbols"; fi
}

names=$(sed -n 's/^Package: //p' debian/control)
for name in $names; do
  export notes="$3/$name/notes"
  scanned=$2/$name root=$3/$name/root debug=$3/$name/debug
  pack
done
