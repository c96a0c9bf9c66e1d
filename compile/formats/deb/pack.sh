#!/bin/sh
# pack.sh STAGED SCANNED TREES OUT: makes a .deb and its -dbgsym for each package of debian/control, each from a tree of
# its own. Those that it has to copy go below TREES. Runs in the folder that holds debian/, and changes STAGED.
set -eu
. "${0%/*}/prelude.sh"
. "$here/list.sh"
. "$here/parts.sh"
. "$here/times.sh"
. "$here/build-deb.sh"
export LC_ALL=C.UTF-8
umask 022
mkdir -p "$3"
staged=$1 scanned=$2 trees=$(cd "$3" && pwd) out=$4
read -r _ version _ <debian/changelog
version=${version#(} && version=${version%)}
export version staged
read -r method level <"$here/compression"
# Given, so that dpkg's tools do not each ask a compiler.
export DEB_BUILD_ARCH="${DEB_BUILD_ARCH:-$(dpkg --print-architecture)}"
export DEB_HOST_ARCH="${DEB_HOST_ARCH:-$DEB_BUILD_ARCH}"

# Writes to $notes a list for each thing that is done with some of the package's paths.
sort_paths() {
  mkdir -p "$notes"
  : >"$notes/unsummed"
  from_list "$staged" "$name" "$(cat "$here/shlibs.awk" "$here/sort-paths.awk")"
}

# copy_out LIST FROM TREE
copy_out() {
  {
    tar --create --directory="$2" --no-recursion --verbatim-files-from --no-unquote --files-from=- <"$1" || : >"$1.failed"
  } | tar --extract --directory="$3" --same-permissions --touch
  [ ! -e "$1.failed" ]
}

# sum_files TREE
sum_files() {
  (cd "$1" && find . -path ./DEBIAN -prune -o -type f -printf '%P\n' | sort | grep -avxFf "$notes/unsummed" |
    xargs -r -d '\n' md5sum -- | sed '/^\\/{s/^\\//;s/\\\\/\\/g}')
}

describe() {
  sum_files "$root" >"$notes/sums" &
  dpkg-gencontrol -p"$name" -P"$root" -Vshlibs:Depends="$depends" -Vmisc:Pre-Depends="$before"
  wait $!
  if [ -s "$notes/sums" ]; then cp "$notes/sums" "$root/DEBIAN/md5sums"; fi
}

# Its control file is made of the package's own, which spares a start of Perl.
pack_symbols() {
  mkdir -p "$debug/DEBIAN" "$debug/usr/share/doc"
  copy_out "$notes/symbols" "$staged/debug" "$debug"
  ln -s "$name" "$debug/usr/share/doc/$name-dbgsym"
  find "$debug" -printf '%y\t%s\t%P\n' | sort -k 3 | awk -F "$tab" -f "$here/dbgsym.awk" - "$root/DEBIAN/control" >"$notes/control"
  mv "$notes/control" "$debug/DEBIAN"
  sum_files "$debug" >"$debug/DEBIAN/md5sums"
  date_files "$debug"
  # The symbols are compressed already, so more would only take time.
  build_deb "$debug" gzip 1
  awk -v start="${name}_" 'index($1, start) == 1 { print substr(start, 1, length(start) - 1) "-dbgsym_" substr($1, length(start) + 1), "debug optional automatic=yes" }' \
    debian/files >"$notes/listed"
  cat "$notes/listed" >>debian/files
}

add_documents() {
  doc=$root/usr/share/doc/$name
  mkdir -p "$doc"
  [ -e "$doc/copyright" ] || cat "$copyright" >"$doc/copyright"
  [ -e "$doc/changelog.Debian.gz" ] || gzip -9n <debian/changelog >"$doc/changelog.Debian.gz"
}

add_control_files() {
  for script in preinst postinst prerm postrm; do
    needs_filling "$here/$name.$script" "$name" || continue
    fill_in "$here/$name.$script" >"$root/DEBIAN/$script"
    if [ -s "$root/DEBIAN/$script" ]; then chmod 0755 "$root/DEBIAN/$script"; else rm "$root/DEBIAN/$script"; fi
  done
  for file in conffiles shlibs triggers; do
    if [ -s "$notes/$file" ]; then sort -u "$notes/$file" >"$root/DEBIAN/$file"; fi
  done
}

# Makes the staged tree this package, or fails with all of its files still there.
take_staged() {
  # On an overlay, a change to a file would part it from its hard links.
  [ -f "$notes/files" ] && [ ! -f "$notes/set-id" ] && has_later_times "$staged/root" && (
    cd "$staged/root" && find . -mindepth 1 -depth >"$notes/staged" &&
      LC_ALL=C grep -avxFf "$notes/files" "$notes/staged" | xargs -r -d '\n' rm -d -- 2>/dev/null
  )
}

pack() {
  sort_paths
  depends=$(cat "$notes/depends" "$scanned/$name.depends" 2>/dev/null | sed "s|(= this build)|(= $version)|" | paste -s -d ,)
  before=
  if [ -f "$parts/$name.accounts" ] || [ -f "$parts/$name.owners" ]; then before='passwd'; fi
  if [ "$name" = "$last" ] && take_staged; then root=$staged/root; fi
  mkdir -p "$root/DEBIAN"
  if [ "$root" != "$staged/root" ] && [ -f "$notes/files" ]; then copy_out "$notes/files" "$staged/root" "$root"; fi
  add_documents
  add_control_files
  # Until postinst has given such a file its owner, a setuid bit would be root's.
  if [ -f "$notes/set-id" ]; then (cd "$root" && xargs -d '\n' chmod a-s) <"$notes/set-id"; fi
  describe
  symbols=
  if [ -f "$notes/symbols" ]; then
    pack_symbols &
    symbols=$!
  fi
  if [ "$root" != "$staged/root" ]; then date_files "$root"; fi
  build_deb "$root" "$method" "$level"
  if [ -n "$symbols" ]; then wait "$symbols"; fi
}

write_parts "$staged/list" "$trees/.parts"
copyright=$trees/.copyright
awk "$fields $(cat "$here/copyright.awk")" "$staged/list" debian/copyright >"$copyright"
# The main package comes last, and needs no copy of its files.
names=$(sed -n 's/^Package: //p' debian/control | tac)
last=$(echo "$names" | tail -n 1)
for name in $names; do
  export notes="$trees/$name/notes"
  root=$trees/$name/root debug=$trees/$name/debug
  pack
done
