#!/bin/sh
# Prints what lintian finds in the packages below this folder, as Linter in kit/verifier.ts describes.
set -eu
. "${0%/*}/prelude.sh"
command -v lintian >/dev/null || fail no_linter
# Its exit status for errors differs between releases.
find . -name '*.deb' ! -name '*-dbgsym_*' -o -name '*.dsc' | sort |
  xargs -d '\n' lintian --allow-root --no-cfg >"$work/found" || grep -q '^E: ' "$work/found"
sed -n -E "s/^([EW]): ([^:]*): ([^ ]*) ?/\\1$tab\\3$tab\\2$tab/p" "$work/found"
