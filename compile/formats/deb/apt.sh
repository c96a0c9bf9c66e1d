#!/bin/sh
# apt.sh satisfy RELATIONS [FILE]: installs what a Depends field, and the lines of FILE, ask for.
#   If it has to install any, it adds those of $TINSMITH_WISHES that a repository has.
# apt.sh tools RELATIONS: the same, without the files that no build reads.
# apt.sh updates RELATIONS [FILE]: upgrades all that is installed, as far as those relations allow. Always goes online.
# apt.sh install FOLDER: installs the packages in FOLDER, but for debug symbols.
# apt.sh known NAME...: installs those that name a package.
# apt.sh add|reinstall|upgrade FILE..., apt.sh remove|purge NAME...: for `verify`.
# Goes online only when something is missing, and leaves no index or download behind.
set -eu
export DEBIAN_FRONTEND=noninteractive
. "${0%/*}/prelude.sh"
. "$here/trust.sh"
mkdir -p "$work/lists/partial" "$work/archives/partial" "$work/log"

# Given with -c, which is read after the image's own settings.
cat >"$work/apt.conf" <<END
Dir::State::lists "$work/lists";
Dir::Cache "$work";
Dir::Cache::archives "$work/archives";
Dir::Cache::pkgcache "pkgcache.bin";
Dir::Cache::srcpkgcache "srcpkgcache.bin";
Dir::Log "$work/log";
APT::Install-Recommends "false";
APT::Sandbox::User "root";
APT::Get::Assume-Yes "true";
APT::Get::allow-downgrades "true";
Acquire::Languages "none";
Acquire::Retries "3";
Acquire::ForceHash "SHA256";
Dpkg::Use-Pty "false";
Dpkg::Options { "--force-unsafe-io"; "--force-confnew"; "--log=/dev/null"; };
${TINSMITH_CA_BUNDLE:+Acquire::https::CaInfo \"$TINSMITH_CA_BUNDLE\";}
END

# Slim images tell dpkg to skip manuals. What the recipe packaged is wanted.
WHOLE='--path-include=/*'

apt_get() {
  apt-get -q -c "$work/apt.conf" "$@"
}

# publish FILE NAME: builds share the cache, so nothing in it is ever changed, only renamed into place.
publish() {
  temporary=$(mktemp "$cache/partial.XXXXXX")
  cp "$1" "$temporary" && mv "$temporary" "$cache/$2"
}

# The distro's image has no authorities with which to reach a repository over HTTPS. They come from the other ones.
install_authorities() {
  if [ -s /etc/ssl/certs/ca-certificates.crt ] || ! grep -qs '^[^#]*https://' /etc/apt/sources.list.d/*; then return; fi
  mkdir "$work/plain"
  for list in /etc/apt/sources.list.d/*; do grep -q '^[^#]*https://' "$list" || cp "$list" "$work/plain"; done
  plain=Dir::Etc::sourceparts=$work/plain
  if apt_get -o "$plain" update && note -o "$plain" ca-certificates && apt_get -o "$plain" install ca-certificates; then
    . "$here/trust.sh"
  fi
}

# note ARGUMENT...: tells a lock that is being written of an installation.
note() { :; }

# Starts from the indexes that the same repositories last gave, and from what apt made of them, so that an unchanged one
# is neither fetched nor parsed again. Of two that start at once, the second waits for that.
update() {
  install_authorities
  saved=index-$(cat /etc/apt/sources.list /etc/apt/sources.list.d/* 2>/dev/null | sha256sum | cut -c 1-32).tar
  (
    flock --wait 60 9 || :
    if [ -f "$cache/$saved" ]; then tar -xf "$cache/$saved" -C "$work"; fi
    before=$(index_files)
    apt_get update -o APT::Update::Error-Mode=any -o pkgCacheFile::Generate=false || fail unreachable
    # The indexes of a mounted repository start with "_", and may differ under one address.
    mounted=$(find "$work/lists" -name '_*')
    after=$(index_files)
    if [ "$after" != "$before" ] || [ -n "$mounted" ]; then rm -f "$work/srcpkgcache.bin"; fi
    rm -f "$work/pkgcache.bin"
    [ "$after" != "$before" ] || exit 0
    set -- lists
    if [ -z "$mounted" ] && apt-cache -q -c "$work/apt.conf" gencaches; then set -- lists srcpkgcache.bin; fi
    temporary=$(mktemp "$cache/partial.XXXXXX")
    tar -cf "$temporary" -C "$work" --exclude='lists/_*' --exclude=lists/partial --exclude=lists/lock "$@" &&
      mv "$temporary" "$cache/$saved"
  ) 9>"$cache/$saved.lock" || exit
}

index_files() {
  find "$work/lists" -maxdepth 1 -type f ! -name lock ! -name '_*' -exec cksum {} + | sort
}

# install_online ARGUMENT...: downloads are cached by their hash, so that no repository can pass off another's.
install_online() {
  apt_get install --print-uris "$@" >"$work/uris" || { cat "$work/uris" && fail unsatisfiable; }
  sed -n "s/^'[^']*' \([^ ]*\) [0-9]* SHA256:/\1 /p" "$work/uris" >"$work/downloads"
  while read -r file hash; do
    if [ -f "$cache/$hash" ]; then cp "$cache/$hash" "$work/archives/$file"; fi
  done <"$work/downloads"
  status=0
  apt_get install "$@" || status=$?
  while read -r file hash; do
    if [ -f "$work/archives/$file" ]; then
      [ -f "$cache/$hash" ] || publish "$work/archives/$file" "$hash"
    elif [ $status != 0 ]; then
      apt_get install --download-only "$@" >/dev/null || fail unreachable
    fi
  done <"$work/downloads"
  return $status
}

# Whether dpkg alone can install these files: apt, which has no index yet, would add and remove nothing else.
fits() {
  apt_get install --simulate "$@" >"$work/plan" 2>&1 && ! grep -q '^Remv' "$work/plan"
}

# apt tries only the newest version of a package. Prints name=version for each whose constraints need an older one.
choose_versions() {
  printf '%s\n' "$1" | tr , '\n' | sed -n 's/^ *\([^ |]*\) (\([<>=]*\) \([^ )]*\))$/\1 \2 \3/p' >"$work/constraints"
  cut -d ' ' -f 1 "$work/constraints" | sort -u | while read -r name; do
    candidate=$(apt-cache -c "$work/apt.conf" policy "$name" | sed -n 's/^ *Candidate: //p')
    if [ "${candidate:-(none)}" = '(none)' ]; then continue; fi
    for version in "$candidate" $(apt-cache -c "$work/apt.conf" madison "$name" | cut -d '|' -f 2); do
      while read -r other operator wanted; do
        [ "$other" != "$name" ] || dpkg --compare-versions "$version" "$operator" "$wanted" || continue 2
      done <"$work/constraints"
      [ "$version" = "$candidate" ] || printf '%s=%s\n' "$name" "$version"
      break
    done
  done
}

# A library installs for two architectures only in one version, and Debian ends the updates of some architectures early.
# So where a foreign architecture has another version of a library, the packages of that library's source take that version.
match_foreign_versions() {
  [ -n "$(dpkg --print-foreign-architectures)" ] || return 0
  pins=/dev/null
  eval "$(apt-config -c "$work/apt.conf" shell pins Dir::Etc::preferences/f)"
  cat "$pins" >"$work/pins" 2>/dev/null || :
  apt-cache -c "$work/apt.conf" dumpavail | grep -E '^(Package|Source|Version|Architecture|Multi-Arch): |^$' |
    awk -v native="$(dpkg --print-architecture)" '
      NF { field[$1] = $2; next }
      field["Multi-Arch:"] == "same" {
        name = field["Package:"]
        if (field["Architecture:"] == native) own[name] = field["Version:"]
        else foreign[name] = field["Version:"]
        source[name] = "Source:" in field ? field["Source:"] : name
      }
      { split("", field) }
      END {
        for (name in foreign)
          if (name in own && own[name] != foreign[name] && !pinned[source[name] " " foreign[name]]++)
            printf "\nPackage: src:%s\nPin: version %s\nPin-Priority: 1001\n", source[name], foreign[name]
      }' >>"$work/pins"
  echo "Dir::Etc::preferences \"$work/pins\";" >>"$work/apt.conf"
}

# Prints those of the names that a repository has.
available() {
  [ $# -eq 0 ] || apt-cache -c "$work/apt.conf" madison "$@" 2>/dev/null | sed -n 's/^ *\([^ |]*\) *|.* Packages$/\1/p' | sort -u
}

# make_needs RELATIONS FILE: an empty package that depends on them, which every release of apt can resolve.
make_needs() {
  relations=$({ printf '%s\n' "$1" && cat "${2:-/dev/null}"; } | sed '/^$/d' | paste -s -d ,)
  [ -n "$relations" ] || return 0
  mkdir -p "$work/needs/DEBIAN"
  printf 'Package: tinsmith-needs\nVersion: 1\nArchitecture: all\nMaintainer: none\nDescription: none\nDepends: %s\n' \
    "$relations" >"$work/needs/DEBIAN/control"
  dpkg-deb -Znone --build "$work/needs" "$work/needs.deb" >/dev/null
}

satisfy() {
  make_needs "$@"
  if [ -z "$relations" ] || fits "$work/needs.deb"; then return; fi
  update
  match_foreign_versions
  # shellcheck disable=SC2046,SC2086
  install_online "$work/needs.deb" $(LC_ALL=C choose_versions "$relations") $(available ${TINSMITH_WISHES-})
  dpkg --log=/dev/null --purge tinsmith-needs >/dev/null
}

# While the empty package is installed, apt holds back what would break its relations.
take_updates() {
  make_needs "$@"
  [ -z "$relations" ] || dpkg --force-unsafe-io --log=/dev/null --install "$work/needs.deb" >/dev/null
  update
  # Ubuntu gives an update to some machines first, by their ids.
  echo 'APT::Get::Always-Include-Phased-Updates "true";' >>"$work/apt.conf"
  apt_get upgrade --with-new-pkgs --simulate >"$work/plan" || { cat "$work/plan" && fail unsatisfiable; }
  updates=$(sed -n 's/^Inst \([^ ]*\) \(\[[^]]*\] \)\{0,1\}(\([^ ]*\) .*/\1=\3/p' "$work/plan")
  # shellcheck disable=SC2086
  [ -z "$updates" ] || install_online $updates
  [ -z "$relations" ] || dpkg --log=/dev/null --purge tinsmith-needs >/dev/null
}

install_folder() {
  find "$1" -name '*.deb' ! -name '*-dbgsym_*' | sort >"$work/packages"
  set --
  while IFS= read -r package; do set -- "$@" "$package"; done <"$work/packages"
  [ $# -gt 0 ] || fail no_packages
  # One package may have to be configured before another is unpacked.
  if fits "$@" && ! sed -n '/^Conf/,$p' "$work/plan" | grep -q '^Inst'; then
    dpkg --force-unsafe-io --force-confnew --log=/dev/null "$WHOLE" --install "$@"
  else
    install_files "$@"
  fi
}

# As a user would, with apt itself.
install_files() {
  set -- -o "Dpkg::Options::=$WHOLE" --reinstall "$@"
  if fits "$@"; then
    apt_get install "$@"
  else
    update
    install_online "$@"
  fi
}

upgrade_files() {
  for file; do
    installed=$(dpkg-query --show --showformat='${Version}' "$(dpkg-deb --field "$file" Package)" 2>/dev/null) || continue
    dpkg --compare-versions "$(dpkg-deb --field "$file" Version)" ge "$installed" || fail not_newer
  done
  install_files "$@"
}

change() {
  verb=$1
  shift
  case $verb in
    add | reinstall) install_files "$@" ;;
    upgrade) upgrade_files "$@" ;;
    remove) apt_get remove "$@" ;;
    # apt does not know a package that has gone whole.
    purge) dpkg --log=/dev/null --purge "$@" ;;
  esac
}

install_known() {
  update
  printf '%s\n' "$@" >"$work/names"
  # shellcheck disable=SC2046
  install_online $(apt-cache -c "$work/apt.conf" pkgnames | grep -xFf "$work/names")
}

# lto-dump is a debugger for gcc's own developers, and as large as the compiler.
leave_out_unread() {
  for pattern in 'share/doc/*/changelog*' 'share/doc/*/NEWS*' 'share/locale/*.mo' 'share/man/*.gz' 'bin/*lto-dump*'; do
    echo "Dpkg::Options:: \"--path-exclude=/usr/$pattern\";"
  done >>"$work/apt.conf"
}

# shellcheck source=/dev/null
if [ -f "$here/lock.sh" ]; then . "$here/lock.sh"; fi
case $1 in
  tools)
    leave_out_unread
    satisfy "$2"
    ;;
  known) shift && install_known "$@" ;;
  satisfy) satisfy "$2" "${3:-}" ;;
  updates) take_updates "$2" "${3:-}" ;;
  install) install_folder "$2" ;;
  *) change "$@" || fail refused ;;
esac
