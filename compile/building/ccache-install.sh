#!/bin/sh
# ccache-install.sh keep|hide: puts ccache-compiler.sh in the place of each C and C++ compiler, if there is a ccache.
# `hide` takes that off the PATH, where Meson and others would find it and use it a second time.
set -eu
. "${0%/*}/prelude.sh"
ccache=$(command -v ccache) || exit 0
# Before 4.2, ccache is blind to SOURCE_DATE_EPOCH. Some emulators cannot start a program under another name.
case $("$ccache" --version) in 'ccache version '[0-3].* | 'ccache version 4.'[01][!0-9]*) exit 0 ;; esac
# shellcheck disable=SC2016
[ "$(/bin/bash -c 'exec -a named sh -c "echo \$0"' 2>/dev/null)" = named ] || exit 0

# A script ends in another compiler, and one of these names may be a link to ccache itself, or to distcc.
printf %s "$PATH" | xargs -d : sh -c 'find "$@" -maxdepth 1 -regextype posix-extended \
  -regex ".*/([^/]*-)?(g?cc|[cg][+][+]|clang([+][+])?)(-[0-9.]+)?" -exec realpath -e {} +' find 2>/dev/null | sort -u |
  grep -Ev '/(s?ccache|distcc|icecc)$|[^A-Za-z0-9/_.+-]' | while read -r compiler; do
  case $(head -c 4 "$compiler") in ?ELF) echo "$compiler" ;; esac
done >"$work/compilers"

# All that decides what they make of their input.
while read -r compiler; do
  echo "$compiler"
  for part in prog-name=cc1 prog-name=cc1plus prog-name=as file-name=specs; do
    path=$("$compiler" "-print-$part" 2>/dev/null </dev/null) || continue
    if [ -f "$path" ]; then echo "$path"; else command -v "$path" || :; fi
  done
done <"$work/compilers" | sort -u >"$work/parts"
xargs -r -d '\n' ldd <"$work/parts" 2>/dev/null | sed -n 's|.* => \(/[^ ]*\).*|\1|p' >"$work/libraries"
sort -u "$work/libraries" "$work/parts" | xargs -r -d '\n' cksum | sed 's/^/# /' >"$work/checksums"

if [ "$1" = hide ]; then
  mkdir -p /usr/lib/tinsmith
  mv "$ccache" /usr/lib/tinsmith/ccache
  ccache=/usr/lib/tinsmith/ccache
fi

while read -r compiler; do
  real=$compiler.real
  mv "$compiler" "$real"
  sed "s|<real>|$real|; s|<ccache>|$ccache|; s|<as>|$(command -v as)|" "$here/ccache-compiler.sh" "$work/checksums" >"$compiler"
  chmod 0755 "$compiler"
  touch -r "$real" "$compiler"
done <"$work/compilers"
