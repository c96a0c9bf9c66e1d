# shellcheck shell=sh
# What abuild's default.conf gives a C compiler, and -g for the package of symbols.
export CFLAGS='-Os -g -fstack-clash-protection -Wformat -Werror=format-security' LDFLAGS=-Wl,--as-needed,-O1,--sort-common
export CXXFLAGS="$CFLAGS -D_GLIBCXX_ASSERTIONS=1"
