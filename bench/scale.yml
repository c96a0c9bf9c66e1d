# syntax=localhost/tinsmith
name: scale
description: Many files
version: 1
sources:
  src: { context: {}, path: tree }
build:
  steps:
    - command: |
        mkdir programs
        printf '#include <stdio.h>\nint main(void) { return puts("hello") < 0; }\n' | cc -g -xc -c -o main.o -
        for one in $(seq 200); do cc -o programs/$one main.o -Wl,--defsym=number=$one; done
    - command: echo mark >mark
artifacts:
  libexec:
    src/none: { subpath: scale }
  docs:
    mark:
