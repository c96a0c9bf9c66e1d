#!/bin/sh
# gpg.sh fingerprint: writes the fingerprints of the key and its subkeys to a file. $HAS_PASSPHRASE is set if it has one.
# gpg.sh sign FINGERPRINTS: signs every file below this folder, with the format's function sign_file.
set -eu
. "${0%/*}/prelude.sh"
secret=@SIGNING_KEY@
# In memory: the key is never on a disk of the engine.
export GNUPGHOME="$memory/gnupg"
mkdir -m 0700 "$GNUPGHOME"
printf 'batch\nquiet\nno-tty\npinentry-mode loopback\ndigest-algo SHA256\n' >"$GNUPGHOME/gpg.conf"
trap 'gpgconf --kill all' EXIT

[ -s "$secret" ] || fail missing
if [ -n "${HAS_PASSPHRASE-}" ]; then
  [ -s @PASSPHRASE@ ] || fail no_passphrase
  # Without the line ending that an editor on Windows adds. Through the settings, it reaches the gpg that rpm starts too.
  tr -d '\r' <@PASSPHRASE@ >"$memory/passphrase"
  echo "passphrase-file $memory/passphrase" >>"$GNUPGHOME/gpg.conf"
fi
gpg --import "$secret" 2>/dev/null || fail no_key
fingerprints=$(gpg --list-secret-keys --with-colons 2>/dev/null | sed -n 's/^fpr:*\([0-9A-F]*\):.*/\1/p' | xargs)
[ -n "$fingerprints" ] || fail no_key
key=${fingerprints%% *}

if [ "$1" = fingerprint ]; then
  gpg --local-user "$key" --detach-sign --output - </dev/null >/dev/null || fail unusable
  printf %s "$fingerprints" >fingerprints
  exit
fi
if [ "$fingerprints" != "$2" ]; then
  echo 'error: another build that runs now has another key under the same secret id: build again' >&2
  exit 1
fi

detach_sign() {
  gpg --local-user "$key" --armor --detach-sign "$1"
}

# shellcheck source=/dev/null
. "$here/sign-file.sh"
find . -type f | LC_ALL=C sort >"$work/files"
while IFS= read -r file; do sign_file "$file"; done <"$work/files"
