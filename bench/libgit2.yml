# syntax=localhost/tinsmith
name: libgit2
description: Git as a library
version: 1.5.1
sources:
  src: { context: {}, path: libgit2 }
dependencies:
  build: [libhttp-parser-dev, libpcre2-dev, zlib1g-dev]
build:
  steps:
    - uses: cmake
      with:
        args:
          [-DBUILD_TESTS=OFF, -DUSE_HTTPS=OFF, -DUSE_NTLMCLIENT=OFF, -DUSE_HTTP_PARSER=system, -DREGEX_BACKEND=pcre2]
