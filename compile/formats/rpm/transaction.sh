#!/bin/sh
# transaction.sh ROOT tools NAME...: installs packages by name, where there is no rpmbuild yet.
# transaction.sh ROOT satisfy [FILE]...: installs what the lines of "requires" beside this file, and of each FILE, ask for,
#   and the distro's base packages in "base".
# transaction.sh ROOT install FOLDER: installs the binary packages in FOLDER, and whatever they still lack.
# transaction.sh ROOT add|reinstall|upgrade FILE..., or remove NAME...: for `verify`, with the manager itself.
# ROOT is / or a mounted image. Goes online only when something is missing, and leaves no index or download behind.
set -eu
export LC_ALL=C
. "${0%/*}/prelude.sh"
. "$here/trust.sh"
. "$here/logged.sh"
root=$1 mode=$2
shift 2
# Driver in drivers.ts says what this defines.
# shellcheck source=dnf.sh
. "$here/driver.sh"

in_root() {
  rpm --root "$root" "$@"
}

# The recipe's own packages are unsigned, or signed with a key that the image need not trust.
upgrade() {
  in_root --upgrade --oldpackage --replacepkgs --includedocs --nosignature --define '_pkgverify_level digest' "$@"
}

# lacking PACKAGE...: prints the requirements that the root does not meet.
lacking() {
  upgrade --test "$@" 2>&1 | sed -n 's/^[[:space:]]*\(.*\) is needed by [^(]*$/\1/p' | sort -u
}

trusted_keys() {
  in_root --query --all gpg-pubkey | sort
}

# armoured FILE: as RFC 4880 has it, for a worker may lack gpg. The last line but one is a CRC-24.
armoured() {
  sum=$((0xb704ce))
  for byte in $(od -An -v -tu1 "$1"); do
    sum=$((sum ^ byte << 16))
    for _ in 1 2 3 4 5 6 7 8; do sum=$((sum << 1 ^ (sum >> 23) * 0x1864cfb)); done
  done
  printf -- '-----BEGIN PGP PUBLIC KEY BLOCK-----\n\n%s\n=' "$(base64 -w 64 "$1")"
  printf %b "$(printf '\\0%o' $((sum >> 16)) $((sum >> 8 & 255)) $((sum & 255)))" | base64
  echo '-----END PGP PUBLIC KEY BLOCK-----'
}

# As in Dalec, a key counts even if no "gpgkey" line names it. rpm reads only the armoured form.
import_keys() {
  while IFS= read -r key; do
    if grep -q 'BEGIN PGP' "$key"; then cat "$key"; else armoured "$key"; fi >"$work/key"
    in_root --import "$work/key" || fail unreachable
  done <"$here/keys"
}

# run_manager VERB ARGUMENT...: changes the root, with the recipe's keys at hand. What a recipe's repository gave before
# may differ under one address, and was checked with that recipe's keys.
run_manager() {
  while IFS= read -r config; do sed -n 's/^ *\[\([^]/]*\)\].*/\1/p' "$config"; done <"$here/configs" |
    while IFS= read -r id; do forget_repository "$id"; done
  trusted_keys >"$work/keys.before"
  import_keys
  trusted_keys | grep -vxFf "$work/keys.before" >"$work/keys.added" || :
  apply "$@"
  while read -r key; do in_root --erase "$key"; done <"$work/keys.added"
}

install_online() {
  run_manager install "$@"
}

# make_package NAME: builds $work/NAME.rpm from the rest of a spec file. The database keeps traces of it, so it has to be the
# same each time.
make_package() {
  { printf 'Name: %s\nVersion: 1\nRelease: 1\nSummary: none\nLicense: none\nBuildArch: noarch\n' "$1" && cat; } >"$work/$1.spec"
  rpmbuild -bb --quiet --define "_topdir $work" --define "_tmppath $work" --define "_rpmdir $work" \
    --define "_rpmfilename $1.rpm" --define 'use_source_date_epoch_as_buildtime 1' \
    --define 'source_date_epoch_from_changelog 0' --define '_buildhost tinsmith' "$work/$1.spec"
}

# Tells the image which distro it is, where the repositories do not have the package that does.
lend_release() {
  if in_root --query --whatprovides distribution-release >/dev/null; then return; fi
  printf 'Provides: distribution-release\n%%description\n%%files\n' | make_package tinsmith-release
  upgrade "$work/tinsmith-release.rpm"
  [ -e "$root/etc/os-release" ] || install -D -m 0644 /etc/os-release "$root/etc/os-release"
}

# Through an empty package that requires them, so that the solver sees all constraints at once.
satisfy() {
  grep -q . "$1" || return 0
  { sed -n 's/^./Requires: &/p' "$1" && printf '%%description\n%%files\n'; } | make_package tinsmith-needs
  needs=$work/tinsmith-needs.rpm
  if upgrade --test "$needs" >/dev/null 2>&1; then return; fi
  case $manager in
    */tdnf)
      # It takes an unsigned file only if it checks no signature at all. So it gets names, and rpm checks the outcome.
      # shellcheck disable=SC2046
      install_online $(lacking "$needs" | tr -d ' ')
      upgrade --test "$needs" || fail unsatisfiable
      ;;
    *)
      install_online "$needs"
      in_root --erase tinsmith-needs
      ;;
  esac
}

# attempt FILE: as `satisfy`, but where the lines cannot be met it only sets $is_met to nothing.
attempt() {
  # A condition would switch off "set -e" for all that it calls.
  set +e
  (set -e && satisfy "$1")
  status=$? is_met=yes
  set -e
  [ $status -ne 0 ] || return 0
  grep -qsx unsatisfiable @FAILURE_FILE@ || exit $status
  rm @FAILURE_FILE@
  is_met=
}

# add_base_package FILE NAME: installs it if it fits to the lines of the file, and then adds it to those.
add_base_package() {
  { cat "$1" && echo "$2"; } >"$work/more"
  attempt "$work/more"
  if [ -n "$is_met" ]; then
    echo "$2" >>"$1"
  # A lock does not have a package that was left out when it was written.
  elif ! grep -q 'nothing provides' "$work/log" || [ -f "$here/pool" ]; then
    echo "Going on without $2, which conflicts with the recipe's dependencies."
  else
    fail unsatisfiable
  fi
}

# satisfy_with_base FILE: a base package gives way to what the recipe asks for. On each line of "base", the name of one is
# followed by those that then take its place.
satisfy_with_base() {
  { cat "$1" && cut -d ' ' -f 1 "$here/base"; } >"$work/all"
  attempt "$work/all"
  [ -z "$is_met" ] || return 0
  echo "Trying the recipe's dependencies alone, and then each of the distro's base packages."
  satisfy "$1"
  while read -r base parts <&3; do
    add_base_package "$1" "$base"
    [ -n "$is_met" ] || for part in $parts; do add_base_package "$1" "$part"; done
  done 3<"$here/base"
}

install_folder() {
  find "$1" -name '*.rpm' ! -name '*.src.rpm' ! -name '*-debuginfo-*' ! -name '*-debugsource-*' | sort >"$work/packages"
  set --
  while IFS= read -r package; do set -- "$@" "$package"; done <"$work/packages"
  [ $# -gt 0 ] || fail no_packages
  lacking "$@" >"$work/lacking"
  satisfy "$work/lacking"
  # To rpm, a script that fails once the files are in place is only worth a warning.
  logged upgrade --verbose "$@" && ! grep -q 'scriptlet failed' "$work/log"
}

change() {
  flags=
  run_manager "$@"
  if grep -qiE 'scriptlet failed|error in [a-z]* scriptlet' "$work/log"; then fail unsatisfiable; fi
}

# lend_device NAME MINOR: without the right to make or open a device, a file with its first bytes will do.
lend_device() {
  { mknod -m 666 "$root/dev/$1" c 1 "$2" && true <"$root/dev/$1"; } 2>/dev/null ||
    { rm -f "$root/dev/$1" && head -c 1048576 "/dev/$1" >"$root/dev/$1"; }
}

# What an image has only while it is installed into.
furnish() {
  mkdir -p "$root/dev" "$root/run"
  # dnf puts the root before some of the paths that it is given, and not before others.
  ln -s @RUN@ "$root@RUN@"
  # For scripts. Without random bytes, a pipe would make an empty key or password, and not fail.
  lend_device null 3
  lend_device urandom 9
  trap 'rm -rf "$root/dev/null" "$root/dev/urandom" "$root@RUN@" "$root/run/dnf"' EXIT
}

# shellcheck source=/dev/null
if [ -f "$here/lock.sh" ]; then . "$here/lock.sh"; fi
if [ "$root" != / ]; then furnish; fi
if [ "$root" != / ] && [ -n "$LENDS_RELEASE" ]; then lend_release; fi
case $mode in
  tools)
    install_online "$@"
    for wish in ${TINSMITH_WISHES-}; do (install_online "$wish") || echo "Going on without $wish."; done
    ;;
  add) change install "$@" ;;
  reinstall | remove) change "$mode" "$@" ;;
  upgrade)
    # dnf would go to the version of any file that it is given.
    if in_root --upgrade --test --nodeps --nosignature --replacepkgs --replacefiles "$@" 2>&1 | grep 'which is newer than'; then fail not_newer; fi
    change install "$@"
    ;;
  satisfy)
    cat "$here/requires" "$@" >"$work/requires"
    if [ -s "$here/base" ]; then satisfy_with_base "$work/requires"; else satisfy "$work/requires"; fi
    ;;
  install) install_folder "$1" ;;
esac
if [ "$root" != / ]; then sh "$here/manifest.sh" "$root"; fi
