#!/bin/sh
# authenticode.sh fingerprint: writes the hash of the certificates to a file.
# authenticode.sh sign HASH: signs every Windows executable below this folder.
set -eu
. "${0%/*}/prelude.sh"
pem=@SIGNING_KEY@

[ -s "$pem" ] || fail missing
if ! grep -q 'BEGIN CERTIFICATE' "$pem"; then
  openssl pkcs12 -in "$pem" -passin pass: -nodes -out "$memory/all.pem" 2>/dev/null || fail no_key
  pem=$memory/all.pem
fi
sed -n '/^-----BEGIN CERTIFICATE/,/^-----END CERTIFICATE/p' "$pem" >"$memory/certificates.pem"
public=$(openssl x509 -in "$memory/certificates.pem" -noout -pubkey) || fail no_key
openssl pkey -in "$pem" -passin pass: -out "$memory/key.pem" 2>/dev/null || fail unusable
[ "$(openssl pkey -in "$memory/key.pem" -pubout)" = "$public" ] || fail unusable
hash=$(sha256sum <"$memory/certificates.pem" | cut -c 1-64)

if [ "$1" = fingerprint ]; then
  printf %s "$hash" >fingerprints
  exit
fi
if [ "$hash" != "$2" ]; then
  echo 'error: another build that runs now has another key under the same secret id: build again' >&2
  exit 1
fi

find . -type f | while IFS= read -r file; do
  [ "$(head -c 2 "$file")" = MZ ] || continue
  osslsigncode sign -certs "$memory/certificates.pem" -key "$memory/key.pem" -h sha256 -in "$file" -out "$work/signed"
  cat "$work/signed" >"$file"
  rm "$work/signed"
done
