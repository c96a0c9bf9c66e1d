#!/bin/sh
# scan.sh LINKED OUT: writes to OUT/PACKAGE.depends what the files of each package in LINKED need, a relation on each
# line. That on a sibling ends in "(= this build)". OUT/needs is what all of them need of the distro.
set -eu
. "${0%/*}/prelude.sh"
. "$here/list.sh"
mkdir -p "$2"
out=$(cd "$2" && pwd)
linked=$(cd "$1" && pwd)
: >"$out/needs"
[ "${AUTO_REQUIRES:-yes}" = yes ] || exit 0

# dpkg-shlibdeps takes a library for the package's own only in this layout.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/debian/package/DEBIAN"
cd "$work"
printf 'Source: package\n\nPackage: package\nArchitecture: any\n' >debian/control
cp -a "$linked/root/." debian/package
out=$out work=$work awk "$fields $(cat "$here/shlibs.awk" "$here/scan.awk")" "$linked/list"

# As ldconfig will.
if [ -f unlinked ]; then
  while IFS=$tab read -r file soname; do [ -e "${file%/*}/$soname" ] || ln -sf "${file##*/}" "${file%/*}/$soname"; done <unlinked
fi

# dpkg-shlibdeps names the paths of this layout, among advice for its own users.
explained() {
  sed -n 's|.*cannot find library \([^ ]*\) needed by debian/package\(.*\) (ELF.*|\2 needs \1|p' errors | grep . || cat errors
}

# All that its answer follows from: the names that the files need and offer, and the worker's libraries.
question() {
  set +e
  cat "$here/scan.sh" arguments own-libraries
  find debian/package -printf '%P %l\n' | LC_ALL=C sort
  find debian/package -type f | LC_ALL=C sort | xargs -r -d '\n' readelf --wide --file-header --dynamic --dyn-syms --relocs | awk '
    /^File: |^ +(Class|Data|OS.ABI|Type|Machine|Flags):|[(](NEEDED|SONAME|RPATH|RUNPATH)[)]/ { print }
    /^ *[0-9]+: / { $1 = $2 = $3 = ""; gsub(/ [0-9]+ /, " defined "); print }
    $3 ~ /_COPY$/ { print $5 }'
  env | grep '^DEB_\|^DPKG_\|^LD_'
  cksum /etc/ld.so.cache /etc/dpkg/shlibs.* /etc/dpkg/symbols/* /var/lib/dpkg/status /var/lib/dpkg/info/*.shlibs /var/lib/dpkg/info/*.symbols
}

# dpkg-shlibdeps is slow, and most edits change no such name. A rebuild has no cache.
ask() {
  answer=
  if [ -w "$cache" ]; then answer=$cache/$(question 2>/dev/null | sed "s|$work||g" | sha256sum | cut -c 1-64); fi
  if [ -f "$answer" ]; then
    cp "$answer" substvars
    return
  fi
  dpkg-shlibdeps -O --ignore-missing-info --warnings=0 "$@" >substvars 2>errors || fail no_library "$(explained)"
  if [ -n "$answer" ]; then partial=$(mktemp "$answer.XXXXXX") && cp substvars "$partial" && mv "$partial" "$answer"; fi
}

# Only a file that uses a private library is shown their folders. Another would take one for the distro's of that name.
for files in *.public *.private; do
  [ -f "$files" ] || continue
  set --
  cat "${files##*.}-folders" "$files" >arguments
  while IFS= read -r argument; do set -- "$@" "$argument"; done <arguments
  ask "$@"
  sed -n 's/^shlibs:Depends=//p' substvars >>"$out/${files%.*}.depends"
done
cat "$out"/*.depends 2>/dev/null | grep -vF '(= this build)' >"$out/needs" || :
