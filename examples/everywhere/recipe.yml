# syntax=localhost/tinsmith
# docker buildx bake
name: tinsmith-where
version: 1.0.0
revision: 1
description: |
  Program that names its C library
  It shows how one recipe becomes a deb, an rpm, an apk, a package for pacman
  and an eopkg.
license: MIT
packager: The Tinsmith authors <tinsmith@example.org>
# apk and pacman keep only the description's first line.
allow: [left-out-text]

sources:
  src: { context: {}, path: src }

build:
  steps:
    - uses: make

tests:
  - name: runs
    steps:
      - command: tinsmith-where
        stdout: { matches: ["^(glibc|musl)"] }
