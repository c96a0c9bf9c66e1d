#!/bin/bash -p
# Stands in a compiler's place, so that no build sees another path or flag than without the cache. The real one is beside
# it. ccache knows the compiler by this text, to which ccache-install.sh adds checksums.
real='<real>' ccache='<ccache>' assembler='<as>' cache=@CCACHE_DIR@ work=@SCRATCH_DIR@/ccache

compiles='' preprocesses='' strays=''
for word; do
  case $word in
    -c) compiles=${compiles:-yes} ;;
    -E) compiles=no preprocesses=yes ;;
    # These read or write more than ccache knows of.
    *.[sS] | *.sx | assembler* | -xassembler* | -B* | -Wa,*MD* | -aux-info* | --coverage | *=native) compiles=no ;;
    -fprofile* | -fdump-* | -fcallgraph-info* | -fopt-info* | -fsave-optimization* | -fxray* | -fsanitize*list=*) compiles=no ;;
    # A build system's probes are over before a lookup would be.
    conftest.c* | *cmTC_* | *CompilerId* | */meson-private/*) compiles=no ;;
    /build/* | /usr/* | -I/build* | -I/usr/*) ;;
    /* | -I/*) strays=yes ;;
  esac
done

# ccache's quick lookup checks the headers that were read last time, and would miss a new one that is now found first. So it
# also gets the names of all files: those that were there at the step's first compilation, and those that came since.
names() {
  if [[ ! -s $work/names ]]; then
    : >>"$work/start"
    find /build /usr/include /usr/local/include \( -name .git -o -name node_modules -o -path '/build/__*' \) -prune -o \
      -print -type d -fprint "$work/folders.$$" 2>/dev/null | LC_ALL=C sort | cksum >"$work/names.$$"
    mv -n "$work/folders.$$" "$work/folders"
    mv -n "$work/names.$$" "$work/names"
  fi
  read -r all <"$work/names" && echo "$all"
  mapfile -t folders <"$work/folders"
  changed=()
  for folder in "${folders[@]}"; do [[ $folder -ot $work/start ]] || changed+=("$folder"); done
  ((${#changed[@]})) || return 0
  exec find "${changed[@]}" -mindepth 1 -regextype posix-extended \( ! -cnewer "$work/start" -o -name Progress \) -prune -o \
    -type d -o -type f -perm -100 -o -regex '.*([.](l?[oa]|d|T?[Pp]l?o|so|tmp|o[.].*|so[.].*|ninja_.*)|/st[^./]{6})' -o -print 2>/dev/null
}

if [[ ${TINSMITH_IN_CCACHE-} ]]; then
  unset OBJCPLUS_INCLUDE_PATH
  if [[ $preprocesses ]]; then
    # Its other lookup hashes the preprocessor's output and messages. The output has lost the columns that debug
    # information holds, so the checksums of all files that were read go into the messages.
    (exec -a "$0" "$real" "$@" -MD -MT files -MF "$work/files.$$") || exit
    # shellcheck disable=SC2162
    read -a files <"$work/files.$$"
    # After a failure here, ccache compiles and stores nothing. The assembler may read files too.
    for file in "${files[@]:1}"; do [[ ! -e $file.gch ]] || exit 1; done
    if LC_ALL=C grep -qsE '[.]inc(bin|lude)[[:space:]"\\]' -- "${files[@]:1}"; then exit 1; fi
    exec cksum -- "${files[@]:1}" >&2
  fi
elif [[ $compiles == yes && -w $cache && ! ${OBJCPLUS_INCLUDE_PATH-}${DEPENDENCIES_OUTPUT-}${SUNPRO_DEPENDENCIES-} ]] &&
  { hash as 2>/dev/null; [[ ${BASH_CMDS[as]-} -ef $assembler ]]; }; then
  unset "${!CCACHE_@}"
  [[ -d $work ]] || mkdir -p "$work"
  export TINSMITH_IN_CCACHE=1 CCACHE_DIR=$cache CCACHE_TEMPDIR=$work CCACHE_COMPILERCHECK=content CCACHE_CONFIGPATH=/dev/null
  case $PWD in /build/__* | */node_modules/*) strays=yes ;; /build | /build/*) ;; *) strays=yes ;; esac
  # That lookup alone hashes this variable.
  if [[ ! $strays ]] && seen=$(names; :) && ((${#seen} < 100000)); then export OBJCPLUS_INCLUDE_PATH=$seen; else export CCACHE_NODIRECT=1; fi
  exec "$ccache" "$0" "$@"
fi
exec -a "$0" "$real" "$@"
