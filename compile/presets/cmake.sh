# shellcheck shell=sh disable=SC2154
do_configure() {
  # Not -S and -B, which came with CMake 3.13.
  mkdir -p "$work"
  cd "$work" || exit
  # A message for each rule would start CMake anew, which takes longer than a cached compilation.
  cmake ${cross:+-DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR="$DEB_HOST_GNU_CPU"} -G 'Unix Makefiles' \
    -DCMAKE_BUILD_TYPE=None -DCMAKE_INSTALL_PREFIX=/usr -DCMAKE_INSTALL_LIBDIR="${libdir#/usr/}" \
    -DCMAKE_INSTALL_SYSCONFDIR=/etc -DCMAKE_INSTALL_LOCALSTATEDIR=/var -DCMAKE_RULE_MESSAGES=OFF --no-warn-unused-cli \
    -DCMAKE_C_FLAGS="${CFLAGS-} ${CPPFLAGS-}" -DCMAKE_CXX_FLAGS="${CXXFLAGS-} ${CPPFLAGS-}" "$@" "$project"
}
do_build() { cmake --build "$work" -- -j"$jobs"; }
do_check() { cd "$work" && ctest -j"$jobs" --output-on-failure; }
do_install() { cmake --build "$work" --target install; }
