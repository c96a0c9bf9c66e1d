#!/bin/sh
# nodemod.sh select|download FOLDER...: the download works in the selected files, and leaves only what npm added or wrote.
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
  if [ -f "${tinsmith_bundle-}" ]; then export NODE_EXTRA_CA_CERTS="${NODE_EXTRA_CA_CERTS:-$tinsmith_bundle}"; fi
}

# with_tool PACKAGE COMMAND...: no distro has each of these tools in the version that a lock file needs.
with_tool() {
  tool=$1
  shift
  [ -d "$work/$tool" ] || npm install --global --prefix="$work/$tool" --cache="$cache" --no-audit --no-fund --no-update-notifier "$tool" >&2
  PATH=$work/$tool/bin:$PATH CI=true "$@"
}

# The version of the tool that package.json names, or else the one given.
version_of() {
  node -p "(require('./package.json').packageManager || '').match(/^$1@([0-9.]+)/)?.[1] ?? '$2'"
}

# Each lays node_modules out as npm does, so that the steps need only npm.
install_modules() {
  omit=${npm_config_omit-}
  registry=$(npm config get registry)
  if [ -f package-lock.json ] || [ -f npm-shrinkwrap.json ]; then
    install_with_npm
  elif [ -f pnpm-lock.yaml ]; then
    case $(head -n 1 pnpm-lock.yaml | tr -dc 0-9) in 5*) major=7 ;; 6*) major=8 ;; *) major=9 ;; esac
    with_tool "pnpm@$(version_of pnpm $major)" pnpm install --no-frozen-lockfile ${omit:+--prod} --store-dir="$cache/pnpm" \
      --config.node-linker=hoisted --config.package-import-method=copy --config.prefer-symlinked-executables=true
    rm -rf node_modules/.modules.yaml node_modules/.pnpm node_modules/.pnpm-workspace-state*
  elif grep -qs '^__metadata:' yarn.lock; then
    if [ -n "$omit" ]; then set -- workspaces focus --all --production; else set -- install; fi
    YARN_NODE_LINKER=node-modules YARN_ENABLE_IMMUTABLE_INSTALLS=0 YARN_GLOBAL_FOLDER=$cache/yarn YARN_ENABLE_TELEMETRY=0 \
      YARN_INSTALL_STATE_PATH=$work/state YARN_NPM_REGISTRY_SERVER=$registry \
      with_tool "@yarnpkg/cli-dist@$(version_of yarn 4)" yarn "$@"
    rm -f node_modules/.yarn-state.yml
  elif [ -f yarn.lock ]; then
    # The lock file names yarn's own address for npm's registry, of which a mirror knows nothing.
    usual=$(cd / && with_tool yarn@1 env -i PATH="$work/yarn@1/bin:$PATH" HOME="$work" yarn --no-default-rc config get registry)
    sed -i "s|\"${usual%/}/|\"${registry%/}/|" yarn.lock
    YARN_REGISTRY=$registry with_tool yarn@1 yarn install --pure-lockfile --non-interactive --ignore-engines ${omit:+--production} --cache-folder="$work/yarn"
    rm -f node_modules/.yarn-integrity
  else
    install_with_npm
  fi
}

# The project's own "prepare" would need the packages for development.
install_with_npm() {
  if [ -n "$omit" ]; then npm pkg delete scripts.prepare scripts.prepublish devDependencies; fi
  npm install --prefix="$PWD" --cache="$cache" --no-audit --no-fund --no-update-notifier
}

# add_target_modules FOLDER...: adds the modules that a project has for $TARGET_CPU or $TARGET_LIBC alone. Those of the
# worker stay, for the tools of the build. Only recent releases of each tool have an option for that, but all ask Node.js.
add_target_modules() {
  find . -path '*/node_modules/*' -name package.json -exec grep -l '"cpu" *:' {} + | grep -q . || return 0
  mkdir "$work/target"
  tar -c --exclude=node_modules . | tar -x -C "$work/target"
  echo "Object.defineProperty(process, 'arch', { value: '$TARGET_CPU' });" >"$work/cpu.cjs"
  for folder; do
    (
      cd "$work/target/$folder"
      export NODE_OPTIONS="--require=$work/cpu.cjs" npm_config_libc="$TARGET_LIBC" npm_config_ignore_scripts=true YARN_ENABLE_SCRIPTS=0
      install_modules
    ) || echo 'note: not all modules can be had for the target. The build fails only if it packages one of those.'
  done
  top=$PWD
  (cd "$work/target" && find . -path '*/node_modules/*' -name package.json) | sed -En 's,(.*/node_modules/(@[^/]+/)?[^/]+)/package.json$,\1,p' |
    while IFS= read -r module; do
      [ -e "$module" ] || (cd "$work/target" && cp -a --parents -t "$top" "$module")
    done
}

# Names what install scripts have written. The manifests are left out, as the tools and this script edit those.
written_files() {
  find . \( -name .git -o -name node_modules -o -name '.yarn*' -o -name package.json -o -name package-lock.json \
    -o -name npm-shrinkwrap.json -o -name yarn.lock -o -name 'pnpm-*.yaml' \) -prune -o -type f -newer "$work/given" -print0
}

case $action in
  select)
    keep -name package.json -o -name package-lock.json -o -name npm-shrinkwrap.json -o -name yarn.lock -o -name .npmrc \
      -o -name binding.gyp -o -name 'pnpm-*.yaml' -o -name '.yarnrc*' -o -path '*/.yarn/*' -o -path '*/patches/*.patch'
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
    for folder; do (cd "./$folder" && install_modules); done
    if [ -n "${TARGET_CPU-}" ]; then add_target_modules "$@"; fi
    written_files >"$work/written"
    # Of the files that were given, those go that are not also listed as written.
    LC_ALL=C sort -z "$work/given" "$work/written" "$work/written" | LC_ALL=C uniq -zu | xargs -0 rm -f
    ;;
esac
