# syntax=localhost/tinsmith
name: tinsmith-greet
version: 1.0.0
revision: 1
description: |
  Go program that prints a greeting
  It shows how the modules that a program needs are downloaded ahead of the
  build, which is offline, and become part of the source package.
license: MIT
website: https://example.org/greet
packager: The Tinsmith authors <tinsmith@example.org>

sources:
  src:
    context: {}
    path: src
    generate:
      - gomod: {}

dependencies:
  build:
    golang:

build:
  env:
    CGO_ENABLED: "0"
  steps:
    - command: cd src && go build -trimpath -o tinsmith-greet

artifacts:
  binaries:
    src/tinsmith-greet:

# lintian and rpmlint expect a program to use the distro's C library.
allow: [statically-linked-binary]

image:
  entrypoint: tinsmith-greet

tests:
  - name: greets
    steps:
      - command: tinsmith-greet --name tin
        stdout:
          equals: "Hello, tin!\n"
