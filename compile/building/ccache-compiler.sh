#!/bin/bash -p
# Stands in a compiler's place, so that no build sees another path or flag than without the cache. The real one is beside
# it. ccache knows the compiler by this text, to which ccache-install.sh adds checksums.
real='<real>' ccache='<ccache>' cache=@CCACHE_DIR@ work=@SCRATCH_DIR@/ccache

compiles='' preprocesses='' folders=() previous=''
for word; do
  case $previous in -I | -iquote | -isystem) folders+=("$word") ;; esac
  previous=$word
  case $word in
    -c) compiles=${compiles:-yes} ;;
    -E) compiles=no preprocesses=yes ;;
    -I?*) folders+=("${word#-I}") ;;
    # These depend on more than ccache looks at.
    *.[sS] | *.sx | assembler* | -xassembler* | -fprofile* | --coverage | *=native) compiles=no ;;
    # A build system's probes are over before a lookup would be.
    conftest.c* | *cmTC_* | *CompilerId* | */meson-private/*) compiles=no ;;
    */*.c | */*.cc | */*.cpp | */*.cxx) folders+=("${word%/*}") ;;
  esac
done

# ccache's quick lookup checks the headers that were read last time, and would miss a new one that is now found first. It
# alone hashes this variable, which so gets the names of all files at the step's first compile, and of the nearest now.
note_names() {
  if [[ ! -s $work/names ]]; then
    mkdir -p "$work"
    find /build /usr/include /usr/local/include "${folders[@]}" \( -name .git -o -name node_modules -o -path '/build/__*' \) \
      -prune -o -path '/*' -print 2>/dev/null | LC_ALL=C sort -u | cksum >"$work/names.$$"
    mv -n "$work/names.$$" "$work/names"
  fi
  read -r names <"$work/names"
  for folder in . "${folders[@]}"; do
    headers=("$folder"/*.h*)
    names+=" ${headers[*]##*/}"
  done
  if ((${#names} < 100000)); then export OBJCPLUS_INCLUDE_PATH=$names; else export CCACHE_NODIRECT=1; fi
}

if [[ ${TINSMITH_IN_CCACHE-} ]]; then
  unset OBJCPLUS_INCLUDE_PATH
  if [[ $preprocesses ]]; then
    # Its other lookup hashes the preprocessor's output and messages. The output has lost the columns that debug
    # information holds, so the checksums of all files that were read go into the messages.
    (exec -a "$0" "$real" "$@" -MD -MT files -MF "$work/files.$$") || exit
    # shellcheck disable=SC2162
    read -a files <"$work/files.$$"
    exec cksum -- "${files[@]:1}" >&2
  fi
elif [[ $compiles == yes && -w $cache && ! ${OBJCPLUS_INCLUDE_PATH-} ]]; then
  unset "${!CCACHE_@}"
  note_names
  export TINSMITH_IN_CCACHE=1 CCACHE_DIR=$cache CCACHE_TEMPDIR=$work CCACHE_COMPILERCHECK=content CCACHE_CONFIGPATH=/dev/null
  exec "$ccache" "$0" "$@"
fi
exec -a "$0" "$real" "$@"
