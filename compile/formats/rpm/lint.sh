#!/bin/sh
# Prints what rpmlint finds in the packages below this folder, as Linter in kit/verifier.ts describes.
set -eu
. "${0%/*}/prelude.sh"
command -v rpmlint >/dev/null || fail no_linter
# To it, a file of symbols is a library that links nothing.
find . -name '*.rpm' ! -name '*-debuginfo-*' ! -name '*-debugsource-*' | sort |
  LC_ALL=C.UTF-8 xargs -d '\n' rpmlint >"$work/found" || grep -q ' specfiles checked' "$work/found"
sed -n -E "s/^([^ ]*): ([EW]): ([^ ]*) ?/\\2$tab\\3$tab\\1$tab/p" "$work/found"
