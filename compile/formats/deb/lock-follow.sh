# shellcheck shell=sh disable=SC2154
# Makes the packages of a lock all that apt knows, beside what the other recipes of a repository built.
. "$here/pool.sh"
. "$here/logins.sh"

download() {
  find_logins /etc/apt/sources.list /etc/apt/sources.list.d/*
  set --
  while read -r path hash given; do
    log_in "$given"
    case $address in file:*) address=copy:${address#file:} ;; esac
    # Without the hashes, apt would wait for each file before it asks for the next.
    case $hash in -) set -- "$@" "$address" "$path" '' ;; *) set -- "$@" "$address" "$path" "SHA256:$hash" ;; esac
  done
  status=0
  /usr/lib/apt/apt-helper -q -c "$work/apt.conf" -o Acquire::Retries=3 \
    ${TINSMITH_CA_BUNDLE:+-o "Acquire::https::CaInfo=$TINSMITH_CA_BUNDLE"} download-file "$@" >"$work/said" 2>&1 || status=$?
  sed 's|//[^/ ]*@|//|g' "$work/said"
  return $status
}

# offer LIST: adds its packages to those that apt knows.
offer() {
  fill_pool "$1" .deb
  while read -r name hash _; do
    dpkg-deb --field "$pool/$name.deb"
    printf 'Filename: ./%s.deb\nSize: %s\nSHA256: %s\n\n' "$name" "$(wc -c <"$pool/$name.deb")" "$hash"
  done <"$1" >>"$pool/Packages"
  printf 'Date: %s\nSHA256:\n %s %s Packages\n' "$(date -Ru)" "$(sha256sum <"$pool/Packages" | cut -c 1-64)" \
    "$(wc -c <"$pool/Packages")" >"$pool/Release"
  rm -rf "$work/lists" "$work"/*.bin
  mkdir -p "$work/lists/partial"
  apt_get -q update
}

update() {
  mkdir -p "$work/sources" "$work/preferences"
  echo "deb [trusted=yes] file:$pool ./" >"$work/sources/lock.list"
  cp /etc/apt/sources.list.d/tinsmith-local.list "$work/sources" 2>/dev/null || :
  cp /etc/apt/preferences.d/tinsmith-local "$work/preferences" 2>/dev/null || :
  cat >>"$work/apt.conf" <<END
Dir::Etc { sourcelist "/dev/null"; sourceparts "$work/sources"; preferences "/dev/null"; preferencesparts "$work/preferences"; };
Dir::State::lists "$work/lists";
APT::Default-Release "";
APT::Sandbox::User "root";
END
  # The distro's image has no authorities with which to download over HTTPS.
  grep -v ' https://' "$here/pool" >"$work/plain" || :
  if [ ! -s /etc/ssl/certs/ca-certificates.crt ] && grep -q '^ca-certificates_' "$work/plain" && grep -q ' https://' "$here/pool"; then
    offer "$work/plain"
    apt_get install ca-certificates || fail unsatisfiable
    . "$here/trust.sh"
  fi
  offer "$here/pool"
}

install_online() {
  if [ -s "$here/spares" ] && ! apt_get install --simulate "$@" >/dev/null 2>&1; then offer "$here/spares"; fi
  apt_get install "$@" && return
  apt_get install --simulate "$@" >/dev/null 2>&1 || fail unsatisfiable
  return 1
}
