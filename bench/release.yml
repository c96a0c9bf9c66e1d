# syntax=localhost/tinsmith
name: httpbin
version: 2.5.6
description: Answers HTTP requests, for testing clients
license: MIT
packager: Bench <bench@example.org>
args: { SERVER: "" }
platforms: [linux/amd64, linux/arm64]
sources:
  src: { context: {}, includes: [go.mod, cmd, httpbin] }
build:
  cross: true
  env: { CGO_ENABLED: "0" }
  steps:
    - uses: go
      with: { args: -ldflags="-s -w" ./cmd/go-httpbin }
allow: [statically-linked-binary]
package_config:
  # The script makes none either.
  source: false
  signer: { gpg: { secret: gpg } }
targets:
  apk: { package_config: { signer: { rsa: { secret: rsa, name: httpbin } } } }
release:
  url: ${SERVER}/httpbin
  targets: [portable/deb, portable/rpm, portable/apk]
