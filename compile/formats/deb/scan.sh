#!/bin/sh
# scan.sh LINKED OUT: reads the folder of each package in LINKED, and writes to a folder of the same name in OUT:
# - external: the distro's packages that hold the libraries which it needs
# - own: those of the recipe's packages that do
# - libraries: a line "name version" for each library that it offers to other packages
# OUT/needs is what all of them need of the distro.
set -eu
. "${0%/*}/prelude.sh"
mkdir -p "$2"
out=$(cd "$2" && pwd)
all=$(cd "$1" && pwd)
parts=$(cd "$all" && printf '%s\n' *)

# dpkg-shlibdeps takes a library for the package's own only in this layout.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/debian/package/DEBIAN"
cd "$work"
printf 'Source: package\n\nPackage: package\nArchitecture: any\n' >debian/control
: >folders
# Files for another machine, such as the prebuilt binaries of an npm package, need nothing here.
sample=/bin/sh
if [ -n "${DEB_HOST_ARCH:-}" ]; then sample=/lib/$(dpkg-architecture -a"$DEB_HOST_ARCH" -qDEB_HOST_MULTIARCH 2>/dev/null)/libc.so.6; fi
machine=$(readelf --file-header "$sample" | grep Machine:)

# Notes in parts/$part the files to ask dpkg-shlibdeps about, and the names that the package has and that it wants.
survey() {
  linked=$all/$part
  mkdir -p "parts/$part" "$out/$part"
  for list in "parts/$part/files" "$out/$part/external" "$out/$part/own" "$out/$part/libraries"; do : >"$list"; done
  cp -a "$linked/." debian/package
  find "$linked" ! -type d -printf '%f\n' >"parts/$part/has"
  find "$linked" -type l -printf '%l\n' | sed 's|.*/||' >"parts/$part/wants"
  find "$linked" -type f -printf 'debian/package/%P\n' | sort | while IFS= read -r file; do
    headers=$(readelf --file-header --dynamic "$file")
    case $headers in *"$machine"*) printf '%s\n' "-e$file" >>"parts/$part/files" ;; *) continue ;; esac
    printf '%s\n' "$headers" | sed -n '/(NEEDED)/s/.*\[\(.*\)\]/\1/p' >>"parts/$part/wants"
    case $headers in *'(SONAME)'*) printf '%s\n' "-l$work/${file%/*}" >>folders ;; *) continue ;; esac
    case ${file%/*} in
      debian/package/usr/lib/*/*) ;;
      debian/package/usr/lib | debian/package/usr/lib/*-linux-gnu*)
        printf '%s\n' "$headers" | sed -n -E '/\(SONAME\)/{s/.*\[(.+)\.so\.(.+)\]/\1 \2/p;s/.*\[(.+)-([0-9].*)\.so\]/\1 \2/p}' >>"$out/$part/libraries"
        ;;
    esac
  done
}

resolve() {
  for other in $parts; do
    if grep -vxFf "parts/$part/has" "parts/$part/wants" | grep -qxFf "parts/$other/has"; then echo "$other" >>"$out/$part/own"; fi
  done
  [ -s "parts/$part/files" ] || return 0
  sort -u folders | cat - "parts/$part/files" >arguments
  while IFS= read -r argument; do set -- "$@" "$argument"; done <arguments
  dpkg-shlibdeps -O --ignore-missing-info --warnings=0 "$@" >substvars || fail no_library
  sed -n 's/^shlibs:Depends=//p' substvars >"$out/$part/external"
}

for part in $parts; do survey; done
if [ "${AUTO_REQUIRES:-yes}" = yes ]; then
  for part in $parts; do resolve; done
fi
for part in $parts; do cat "$out/$part/external"; done >"$out/needs"
