# syntax=localhost/tinsmith
base: debian:bookworm
variants:
  copy:
    copies: [local]
