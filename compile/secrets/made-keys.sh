#!/bin/sh
# made-keys.sh note: notes the time at which an installation starts.
# made-keys.sh remove ROOT: removes the private keys that were written since, and adds their paths to a list in ROOT.
# Another list gets the other files that were written, for made-passwords.ts to judge.
# A package manager gives a file that a package ships its old time, so a new time shows that a script wrote it.
# This is shell, as only the installation's own container can keep a key out of its layer. Needs only BusyBox.
set -eu
. "${0%/*}/prelude.sh"
export LC_ALL=C
started=$work/started

# PEM and OpenPGP, also within JSON; PuTTY; age; minisign; WireGuard; GnuPG's own store; DNSSEC; BIND's shared keys; NSS.
TEXT_KEY='^[[:space:]]*-----BEGIN [A-Z0-9 ]*PRIVATE KEY( BLOCK)?-----[[:space:]]*$|PRIVATE KEY-----(\\r)?\\n[A-Za-z0-9+/]{40}'
TEXT_KEY=$TEXT_KEY'|^PuTTY-User-Key-File-|AGE-SECRET-KEY-1[0-9A-Z]{58}|^untrusted comment: .*secret key'
TEXT_KEY=$TEXT_KEY'|^PrivateKey *= *[A-Za-z0-9+/]{43}=|^(Key: [(]|[(][0-9]+:)(protected-)?private-key|^Private-key-format: '
TEXT_KEY=$TEXT_KEY'|^[[:space:]]*secret "[A-Za-z0-9+/]{22,}=*";|sig_key_[0-9a-f]{8}_[0-9a-f]{8}'
# In hexadecimal: DER; a key in PKCS#12; one in a Java key store; Dropbear; OpenPGP's secret-key packet; a keytab.
BINARY_KEY='^30([0-7].|81..|82....)(020100028[12]|02010[01]30..06|02010104[2-4].|30(..|81..)06092a864886f70d01050d)'
BINARY_KEY=$BINARY_KEY'|^30.*2a864886f70d010c0a010[12]|^(feedfeed|cececece).*2b060104012a02|^000000..(7373682d|65636473612d)'
BINARY_KEY=$BINARY_KEY'|^(94..|95....|c5([0-9ab].|[cd]...))0[456].{8}(01|1[1236bc])|^05020000....000[1-9]00'
# These look random, and are no secret: gzip, xz, zstd, bzip2, lz4, zip, PNG, JPEG, the rest of DER, and UTF-8.
PACKED='^(1f8b08|fd377a58|28b52ffd|425a68|04224d18|504b0304|89504e47|ffd8ff|30(..|81..|82....)(30|02..00))'
PACKED=$PACKED'|^([0-7].|([cd].|e.[89ab].|f.[89ab].[89ab].)[89ab].)*$'
# These are known to hold no password: the package managers' own records, but for debconf's passwords, and accounts and authorities.
NO_SETTINGS='^/var/(cache|lib)/(apk|apt|debconf|(lib|t)?dnf5?|rpm(manifest)?|tinsmith|yum|zypp)/|^/(usr/)?lib/(apk|sysimage)/'
NO_SETTINGS=$NO_SETTINGS'|^/var/log/(dpkg|alternatives|apt/(history|eipp))[.]log|^/var/lib/(ucf/(hashfile|registry)|systemd/deb-systemd-)'
NO_SETTINGS=$NO_SETTINGS'|^/etc/((passwd|group|g?shadow)-?$|ssl/certs/|pki/ca-trust/)'
# So is what the usual tools derive from packages' files.
NO_SETTINGS=$NO_SETTINGS'|^/boot/(initr|vmlinu)|^/(usr/)?(lib/(modules|locale|fontconfig)|share/mime)/|^/var/lib/systemd/catalog/'
NO_SETTINGS=$NO_SETTINGS'|/[.]?cache/(apparmor|cracklib|dictionaries-common|fontconfig|go-build|ldconfig|man|pip|swcatalog)/'
NO_SETTINGS=$NO_SETTINGS'|/(ld[.]so|gconv-modules|giomodule|icon-theme|immodules|loaders|mimeinfo|package)[.]cache$'
NO_SETTINGS=$NO_SETTINGS'|/(gschemas[.]compiled|hwdb[.]bin)$|[.](elc|eln|jsa|pyc)$'

# written TEST...: prints the files that were written during the installation, and pass these tests of find.
written() {
  find "$root/" -xdev \( -path "$root@RUN@" -o -path "$root/var/lib/dpkg" -o -name __pycache__ \) -prune \
    -o -type f -newer "$started" ! -newer "$work/ended" -size +0 "$@" -print
}

# matching PATTERN: prints those of the files on its input that have it.
matching() {
  # shellcheck disable=SC2016
  tr '\n' '\0' | xargs -0r sh -c 'grep -lsE -e "$0" -- "$@" || :' "$1"
}

# is_noise FILE: whether its bytes are as even as random ones: a fifth are above 127, and no value is frequent.
is_noise() {
  od -An -v -tx1 "$1" | tr -s ' ' '\n' | grep . >"$work/bytes"
  size=$(wc -l <"$work/bytes")
  [ "$size" -ge 16 ] && [ "$(grep -c '^[89a-f]' "$work/bytes")" -ge $((size / 5)) ] || return 1
  sort "$work/bytes" | uniq -c | sort -rn | { read -r most _ && [ "$most" -le $((4 + size / 48)) ]; } || return 1
  ! tr -d '\n' <"$work/bytes" | grep -qE "$PACKED"
}

keys() {
  matching "$TEXT_KEY" <"$work/small"
  # A large file may be an index or a program that only knows the formats. It counts if the key's own letters follow.
  written -size +2047 ! -perm -100 | while IFS= read -r file; do
    if grep -aE -A 4 -e "$TEXT_KEY" "$file" | grep -aqE '[A-Za-z0-9+/]{40}'; then printf '%s\n' "$file"; fi
  done
  written -size -64 | matching "$(printf '[\001-\010\013\016-\037]')" | while IFS= read -r file; do
    if od -An -v -tx1 "$file" | tr -d ' \n' | grep -qE "$BINARY_KEY"; then printf '%s\n' "$file"; fi
  done
  # Random bytes that a script keeps from other accounts are a key under any name, unless that says otherwise.
  written -size -10 ! -perm -004 | grep -viE '([/._-]|uu|gu)id$|pub[^/]*$' | matching "$(printf '[\200-\377]')" |
    while IFS= read -r file; do
      if is_noise "$file"; then printf '%s\n' "$file"; fi
    done
  # Other contents count if the file is named as a key, and is kept from others or is one long word.
  grep -iE '[/._-](key|secret|secretkey|cookie)([.](txt|bin))?$' "$work/written" | while IFS= read -r file; do
    case ${file##*/} in *pub*) continue ;; esac
    if [ -z "$(find "$file" -perm -004)" ] || ! grep -qvxE '[A-Za-z0-9+/=_-]{32,}' "$file"; then printf '%s\n' "$file"; fi
  done
}

# is_copy KEY: whether an older file has the same bytes. A copy of what a package ships gives nothing away.
is_copy() {
  find "$root/" -xdev -path "$root@RUN@" -prune -o -type f ! -newer "$started" -size "$(($(wc -c <"$1")))c" \
    -exec sha256sum {} + | grep -q "^$(sha256sum <"$1" | cut -c 1-64)"
}

# remove_public_parts KEY: a script that finds them makes no new key. They lie beside it, or have its name.
remove_public_parts() {
  stem=${1##*/}
  while IFS= read -r file; do
    case $file in
      "$1.pub") rm -f "$file" ;;
      */"${stem%.*}".* | "${1%/*}"/*)
        if [ "$(grep -csE '^-----BEGIN (CERTIFICATE|PUBLIC KEY)' "$file")" = 1 ] && ! is_copy "$file"; then rm "$file"; fi
        ;;
    esac
  done <"$work/public"
}

# add_to LIST: adds the lines of its input.
add_to() {
  mkdir -p "${1%/*}"
  cat >>"$1"
  sort -u -o "$1" "$1"
}

list_settings() {
  cut -c "$((${#root} + 1))-" "$work/written" >"$work/paths"
  { grep -vE "$NO_SETTINGS" "$work/paths" || :; } >"$work/settings"
  grep '/debconf/passwords[.]dat$' "$work/paths" >>"$work/settings" || :
  if [ -s "$work/settings" ]; then add_to "$root@WRITTEN_BY_SCRIPTS@" <"$work/settings"; fi
}

remove() {
  touch "$work/ended"
  written >"$work/written"
  written -size -2048 >"$work/small"
  keys | sort -u >"$work/keys"
  : >"$work/removed"
  while IFS= read -r key; do
    is_copy "$key" && continue
    rm "$key"
    printf '%s\n' "${key#"$root"}" >>"$work/removed"
  done <"$work/keys"
  list_settings
  [ -s "$work/removed" ] || return 0
  grep -E '[.](pub|pem|crt|cer|cert|csr)$' "$work/written" >"$work/public" || :
  while IFS= read -r key; do remove_public_parts "$root$key"; done <"$work/removed"
  # OpenSSL finds a certificate by a link that is named after its hash.
  for link in "$root"/etc/ssl/certs/????????.[0-9]; do
    target=$(readlink "$link") || continue
    if grep -qxF "${link%/*}/$target" "$work/public" && [ ! -e "$link" ]; then rm "$link"; fi
  done
  add_to "$root@KEYS_LEFT_OUT@" <"$work/removed"
}

case $1 in
  note) touch "$started" ;;
  remove) root=${2%/} && remove ;;
esac
