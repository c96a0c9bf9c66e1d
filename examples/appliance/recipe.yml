# syntax=localhost/tinsmith
# tinsmith boot recipe.yml --target trixie/disk -p 8080:80
name: tinsmith-clock
version: 1.0.0
description: Web server that tells the time
license: MIT
packager: The Tinsmith authors <tinsmith@example.org>

sources:
  src: { context: {}, path: src }

build:
  steps:
    - command: cc $CFLAGS $LDFLAGS -o tinsmith-clock src/clock.c

artifacts:
  binaries: { tinsmith-clock }
  systemd:
    units:
      src/tinsmith-clock.service: { enable: true, start: true }

system:
  hostname: clock
  format: qcow2
  size: 2G
  kernel_args: [quiet]
  steps:
    - write: { path: /etc/issue, contents: "The time is at http://\\4/\n" }

tests:
  - name: answers
    boot: true
    steps:
      - command: bash -c 'exec 3<>/dev/tcp/localhost/80 && echo GET / >&3 && cat <&3'
        stdout: { contains: [200 OK] }
