# syntax=localhost/tinsmith
name: daemon
version: 0.1.0
description: A daemon
license: MIT
args: { SERVER: "" }
sources:
  bin: { context: {}, includes: [daemon] }
artifacts:
  binaries:
    bin/daemon:
allow: [unsigned-index]
package_config: { signer: { gpg: { secret: gpg } } }
targets:
  apk: { package_config: { signer: { rsa: { secret: rsa, name: daemon } } } }
release:
  url: ${SERVER}/site
  targets: [portable/deb, portable/rpm, portable/apk]
