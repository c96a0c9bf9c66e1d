# Builds the examples on every distro's real image, which the test suite cannot pull.
name: Distros

on:
  push:
    branches: [main]
  schedule:
    - cron: 17 4 * * 1
  workflow_dispatch:

permissions:
  contents: read

jobs:
  examples:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        package:
          - bullseye/deb
          - bookworm/deb
          - trixie/deb
          - bionic/deb
          - focal/deb
          - jammy/deb
          - noble/deb
          - resolute/deb
          - azlinux3/rpm
          - azlinux4/rpm
          - mariner2/rpm
          - almalinux8/rpm
          - almalinux9/rpm
          - almalinux10/rpm
          - rockylinux8/rpm
          - rockylinux9/rpm
          - rockylinux10/rpm
          - fedora/rpm
          - sles15/rpm
          - opensuse/rpm
        include:
          # The daemon has no script for OpenRC.
          - { package: alpine/apk, examples: hello }
    env:
      PACKAGE: ${{ matrix.package }}
      EXAMPLES: ${{ matrix.examples || 'hello daemon' }}
    steps:
      - uses: actions/checkout@v6
      - run: docker build --tag localhost/tinsmith .
      - name: Build each example as a package and as an image, with its tests
        run: |
          for example in $EXAMPLES; do
            for target in "$PACKAGE" "${PACKAGE%/*}/container"; do
              docker build --file "examples/$example/recipe.yml" --target "$target" "examples/$example"
            done
          done
