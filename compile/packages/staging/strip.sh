#!/bin/sh
# strip.sh keep|drop|split OUT: strips the programs and libraries in OUT/root, with "split" saving their symbols in
# OUT/debug, and links into OUT/linked what a scan for library dependencies must see.
set -eu
symbols=$1 out=$2
mkdir -p "$out/debug" "$out/linked"
: >"$out/symbols"
cd "$out/root"
# A cross build has the target's tools under these names.
prefix=${DEB_HOST_ARCH:+$(dpkg-architecture -a"$DEB_HOST_ARCH" -qDEB_HOST_GNU_TYPE 2>/dev/null)-}

# strip_file FILE HEADERS
strip_file() {
  id=$(printf '%s\n' "$2" | sed -n 's/.*Build ID: //p' | head -n 1)
  if [ -n "$id" ]; then
    debug=$out/debug/usr/lib/debug/.build-id/$(printf %.2s "$id")/${id#??}.debug
  else
    debug=$out/debug/usr/lib/debug/${1#./}.debug
  fi
  stripped=$out/stripped
  # A file for another architecture, such as firmware, is none of our business.
  "${prefix}strip" --remove-section=.comment --strip-unneeded -o "$stripped" "$1" 2>/dev/null || return 0
  if [ "$symbols" = split ]; then
    mkdir -p "${debug%/*}"
    "${prefix}objcopy" --only-keep-debug --compress-debug-sections "$1" "$debug"
    chmod 0644 "$debug"
    printf '%s\t%s\n' "${1#./}" "${debug#"$out"/debug/}" >>"$out/symbols"
    "${prefix}objcopy" --add-gnu-debuglink "$debug" "$stripped"
  fi
  # Into the same file, which keeps its hard links. Writing clears setuid unless we are root, hence the chmod.
  mode=$(stat -c %a "$1")
  chmod u+w "$1"
  cat "$stripped" >"$1"
  chmod "$mode" "$1"
  rm "$stripped"
}

magic=$(printf '\177ELF')
find . -type f \( -perm /111 -o -name '*.so' -o -name '*.so.*' -o -name '*.node' \) ! -path './usr/lib/debug/*' \
  -exec grep -la "^$magic" {} + | sort | while IFS= read -r file; do
  headers=$(readelf --wide --file-header --section-headers --notes "$file" 2>/dev/null) || continue
  case $headers in *'Type:'*' EXEC '* | *'Type:'*' DYN '*) ;; *) continue ;; esac
  case $symbols$headers in
    keep*) ;;
    *' .symtab '* | *debug_info*) strip_file "$file" "$headers" ;;
  esac
  case $headers in *' .dynamic '*) cp --parents --link "$file" "$out/linked" ;; esac
done
find . -type l \( -name '*.so' -o -name '*.so.*' \) -exec cp --parents -P -t "$out/linked" {} +

if [ "$symbols" != keep ]; then
  find . -type f -name 'lib*.a' -exec "${prefix}strip" --strip-debug -D {} \; 2>/dev/null
fi
