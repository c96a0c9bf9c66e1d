# shellcheck shell=sh
# Sourced by programs that have a network. Trusts the build secret "ca-certificates" beside the system's authorities,
# through a bundle in the scratch folder, so that nothing of it stays in a layer.
if [ -s @CA_SECRET@ ]; then
  TINSMITH_CA_BUNDLE=@SCRATCH_DIR@/ca-bundle.pem
  for tinsmith_bundle in /etc/ssl/certs/ca-certificates.crt /etc/pki/tls/certs/ca-bundle.crt @CA_SECRET@; do
    if [ -f "$tinsmith_bundle" ]; then
      cat "$tinsmith_bundle"
      echo
    fi
  done >"$TINSMITH_CA_BUNDLE"
  export SSL_CERT_FILE="$TINSMITH_CA_BUNDLE" CURL_CA_BUNDLE="$TINSMITH_CA_BUNDLE" GIT_SSL_CAINFO="$TINSMITH_CA_BUNDLE" \
    REQUESTS_CA_BUNDLE="$TINSMITH_CA_BUNDLE" PIP_CERT="$TINSMITH_CA_BUNDLE" NODE_EXTRA_CA_CERTS="$TINSMITH_CA_BUNDLE" \
    CARGO_HTTP_CAINFO="$TINSMITH_CA_BUNDLE"
fi
