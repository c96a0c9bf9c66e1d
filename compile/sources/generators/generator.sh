# shellcheck shell=sh
# Sourced by each generator, which runs in its source as `main.sh ACTION FOLDER...` and goes on with the folders alone.
. "${0%/*}/prelude.sh"
# shellcheck disable=SC2034
action=$1
shift
if [ -f "$here/trust.sh" ]; then . "$here/trust.sh"; fi

# need COMMAND...
need() {
  "$@" >/dev/null 2>&1 || fail no_tool
}

# expect FILE FOLDER...
expect() {
  manifest=$1
  shift
  for folder; do
    [ -f "$folder/$manifest" ] || fail no_manifest "$folder/$manifest is missing"
  done
}

# keep TEST...: selects the files that pass these tests of find, and the links through which a path may lead to them.
keep() {
  find . \( -name .git -o -name node_modules \) -prune \
    -o -type l -xtype d -exec cp -P --parents -t "$out" {} + \
    -o -xtype f \( "$@" \) -exec cp -L --parents -t "$out" {} +
}

# keep_all REASON: for a project whose manifests do not say all that the tool will read.
keep_all() {
  echo "$1, so the download depends on the whole source"
  find "$out" -mindepth 1 -delete
  cp -a . "$out"
}
