# syntax=localhost/tinsmith
name: hexyl
description: Hex viewer
version: 0.8.0
sources:
  src: { context: {}, path: hexyl, generate: [cargohome: {}] }
build:
  # cargo's default. With the project's own setting, all crates are optimized again for each edit.
  env: { CARGO_PROFILE_RELEASE_LTO: "false" }
  steps:
    - uses: cargo
