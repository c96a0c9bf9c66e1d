# shellcheck shell=sh
# What rpmbuild and the distro's %set_build_flags export to a build. SLES 15 has no such macro.
# shellcheck disable=SC2016
tinsmith_flags=$(rpm --eval 'export RPM_ARCH="%{_arch}" RPM_OS="%{_os}" RPM_OPT_FLAGS="%{optflags}" RPM_LD_FLAGS="%{?build_ldflags}"
%{?set_build_flags}%{!?set_build_flags:export CFLAGS="${CFLAGS-$RPM_OPT_FLAGS}" CXXFLAGS="${CXXFLAGS-$RPM_OPT_FLAGS}"}')
eval "$tinsmith_flags"

# Red Hat's LDFLAGS make every program position-independent, and its compiler's code is not unless CFLAGS say so. Many a
# Makefile sets its own CFLAGS, so the compilers are given Debian's default.
# shellcheck disable=SC2086
if [ -n "${LDFLAGS-}" ] && cc -no-pie $LDFLAGS '-###' /dev/null 2>&1 | grep -Eq 'collect2.* "?-pie'; then
  # Beside the build folder, all of which a step may package.
  tinsmith_compilers=${PWD%/*}/tinsmith-compilers
  mkdir -p "$tinsmith_compilers"
  for tinsmith_name in cc gcc c++ g++; do
    tinsmith_path=$(command -v "$tinsmith_name") || continue
    printf '#!/bin/sh\nexec "%s" -fPIE "$@"\n' "$tinsmith_path" >"$tinsmith_compilers/$tinsmith_name"
    chmod +x "$tinsmith_compilers/$tinsmith_name"
  done
  # CMake obeys CFLAGS, and some projects install the path at which it found the compiler.
  if tinsmith_path=$(command -v cmake); then
    # shellcheck disable=SC2016
    printf '#!/bin/sh\nPATH=${PATH#"%s:"} exec "%s" "$@"\n' "$tinsmith_compilers" "$tinsmith_path" >"$tinsmith_compilers/cmake"
    chmod +x "$tinsmith_compilers/cmake"
  fi
  export PATH="$tinsmith_compilers:$PATH"
fi
