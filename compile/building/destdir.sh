# shellcheck shell=sh
# Sourced in the build folder, before the recipe's own variables, which win.
if [ -n "${TINSMITH_DESTDIR-}" ]; then
  mkdir -p "$TINSMITH_DESTDIR"
  DESTDIR=$(cd "$TINSMITH_DESTDIR" && pwd)
  export DESTDIR
  unset TINSMITH_DESTDIR
fi
