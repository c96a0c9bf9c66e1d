#!/bin/sh
# nodemod.sh select|download FOLDER...: the download works in the selected files, and leaves only what npm added.
set -eu
. "${0%/*}/generator.sh"
need command -v npm
expect package.json "$@"

# mentions PATTERN: whether any selected package.json does.
mentions() {
  grep -Eqr --include=package.json "$1" "$out"
}

# The build's proxy wins over a project's .npmrc. One that inspects traffic is in the system's bundle, which Node ignores.
follow_proxy() {
  if [ -n "${HTTP_PROXY:-}" ]; then export npm_config_proxy="$HTTP_PROXY"; fi
  if [ -n "${HTTPS_PROXY:-}" ]; then export npm_config_https_proxy="$HTTPS_PROXY"; fi
  if [ -n "${NO_PROXY:-}" ]; then export npm_config_noproxy="$NO_PROXY"; fi
  for bundle in /etc/ssl/certs/ca-certificates.crt /etc/pki/tls/certs/ca-bundle.crt; do
    if [ -f "$bundle" ]; then export NODE_EXTRA_CA_CERTS="${NODE_EXTRA_CA_CERTS:-$bundle}"; fi
  done
}

case $action in
  select)
    keep -name package.json -o -name package-lock.json -o -name npm-shrinkwrap.json -o -name yarn.lock -o -name .npmrc \
      -o -name binding.gyp
    if mentions '"((pre|post)?(install|prepare)|prepublish)" *:' || [ -n "$(find "$out" -name binding.gyp)" ]; then
      keep_all 'The project has install scripts'
    elif mentions ': *"(file:|link:|\.\.?/[^"]*\.(tgz|tar|gz)")' || { mentions '"workspaces" *:|: *"\.\./' && mentions '"bin" *:'; }; then
      keep_all 'The project depends on local packages'
    fi
    for folder; do rm -rf "$out/$folder/node_modules"; done
    ;;
  download)
    if [ "$FOLLOW_PROXY" = yes ] && [ -n "${HTTP_PROXY:-}${HTTPS_PROXY:-}" ]; then follow_proxy; fi
    find . ! -type d -print0 >"$work/given"
    for folder; do
      (cd "./$folder" && npm install --prefix="$PWD" --cache="$cache" --no-audit --no-fund --no-update-notifier)
    done
    xargs -0 rm -f <"$work/given"
    ;;
esac
