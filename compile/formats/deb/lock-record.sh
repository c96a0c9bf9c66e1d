# shellcheck shell=sh disable=SC2154
# Has apt say what it would download, and ends there.
: >"$out/packages"
mkdir -p "$work/archives/partial"

note() {
  apt_get install --print-uris -o Acquire::ForceHash=SHA256 -o "Dir::Cache::archives=$work/archives" "$@" >"$work/uris" ||
    { cat "$work/uris" && fail unsatisfiable; }
  # What the build itself has made is no part of a lock.
  sed -n "\\|^'file:/*@RUN@/|d; /^'/p" "$work/uris" >"$work/downloads"
  if sed 's|//[^/ ]*@|//|' "$work/downloads" | grep -v ' SHA256:'; then fail no_address; fi
  # The file is called NAME_VERSION_ARCHITECTURE.deb.
  sed "s/^'\(.*\)' \([^ _]*\)_\([^ _]*\)_\([^ .]*\)[^ ]* [0-9]* SHA256:/\2$tab\3$tab\4$tab\1$tab/; s/^\([^$tab]*${tab}[0-9]*\)%3a/\1:/" \
    "$work/downloads" >>"$out/packages"
}

install_online() {
  note "$@"
  exit
}
