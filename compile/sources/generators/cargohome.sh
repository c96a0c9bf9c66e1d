#!/bin/sh
# cargohome.sh select|download FOLDER...
set -eu
. "${0%/*}/generator.sh"
need command -v cargo
expect Cargo.toml "$@"

case $action in
  select)
    keep -name Cargo.toml -o -name Cargo.lock -o -name 'rust-toolchain*' -o -path '*/.cargo/*' -o -name .cargo-checksum.json
    # Cargo refuses a manifest whose targets have no files, but does not read them in order to fetch.
    find . -name .git -prune -o -name '*.rs' -xtype f -exec cp -L --attributes-only --parents -t "$out" {} +
    ;;
  download)
    export CARGO_HOME="$out"
    for folder; do (cd "./$folder" && cargo fetch); done
    # Cargo's record of when each file was last used would make every download differ.
    rm -f "$out/.global-cache"
    ;;
esac
