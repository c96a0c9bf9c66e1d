#!/bin/sh
# Stands in the place of `go`. Go's own key leaves out C headers and libraries, assembly includes and the bytes of its
# compiler, and it knows a folder's imports by the sizes and times of the files. So Go works in a cache of the step's own.
# That starts with links to what earlier builds kept, and afterwards only what go-tool.sh vouches for is kept.
# shellcheck disable=SC2015,SC2046,SC2086
real=$(readlink -f "$0").real shared='<cache>' work=@SCRATCH_DIR@/go
# <functions>

# Prints a key for the C compiler, headers and libraries with which the standard library's cgo packages are built.
c_toolchain() (
  cd / && set -f && set -- $cc && compiler=$(command -v "$1") && shift && known_c_flags "$@" $cppflags $cflags || exit
  said=$($cc $cppflags $cflags -E -dD -v -xc /dev/null 2>&1) || exit
  linked=$(echo 'int main(void) { return 0; }' | $cc -xc - -o "$log.probe" $ldflags -pthread -lresolv -ldl -Wl,--trace 2>/dev/null) || exit
  programs=$(for name in cc1 as ld; do command -v "$($cc $ldflags -print-prog-name=$name)"; done)
  {
    echo "$said"
    fingerprint "$compiler" "$(readlink -f "$compiler").real" $programs $(echo "$linked" | grep '^/.*[.]\(a\|so[.0-9]*\)$')
    find -L $(echo "$said" | sed -n 's/^ \(\/[^ ]*\)$/\1/p') -name '*.h' -type f -exec cksum {} + | LC_ALL=C sort -u
  } 2>/dev/null | sha256sum | cut -c 1-32
)

# Prints the variables of Go's whose names its compilers hold, but for those that Go hashes or that only say where things are.
compiler_variables() {
  for name in $(env | sed -n 's/^\(GO[A-Z0-9_]*\)=.*/\1/p' | sort); do
    case $name in
      GOOS | GOARCH | GOFLAGS | GOCACHE | GOMODCACHE | GOPATH | GOBIN | GOTMPDIR | GOWORK | GOENV | GOAUTH) continue ;;
      GO*PROXY | GO*SUMDB | GOPRIVATE | GOINSECURE | GOMAXPROCS | GOMEMLIMIT | GOGC) continue ;;
      # Only the linker acts on it, whose work is never kept.
      GO_LDSO) continue ;;
    esac
    # They hold CGO_LDFLAGS, for example, which is not a project's GO_LDFLAGS.
    if LC_ALL=C grep -qs "[^C]$name" "$tools/compile" "$tools/asm"; then echo "$name=$(printenv $name)"; fi
  done
}

# files_of FOLDER ENTRY: names an entry of the step's cache, and its output if the folder lacks that.
files_of() {
  [ -f "$2" ] && read -r _ _ output _ <"$2" || return 0
  output=${output%"${output#??}"}/$output-d
  [ -e "$1/$output" ] || echo "$output"
  echo "$2"
}

# keep FOLDER: copies the entries whose names begin with a line of the input. Another build may be reading the folder.
keep() (
  cd "$GOCACHE" && mkdir -p "$1" && draft=$(mktemp -d "$1.XXXXXX") || exit
  while read -r name; do
    for entry in "${name%"${name#??}"}/$name"*-a; do files_of "$1" "$entry"; done
  done | sort -u | xargs -r cp -L --parents -t "$draft" && (cd "$draft" && cp -Rlf . "$1")
  rm -rf "$draft"
)

# Turns the IDs that go-tool.sh logged under this word into the first digits of their entries' names.
actions() {
  sed -n "s/^$1 //p" "$log" | tr _- /+ | base64 -d | od -An -v -tx1 | tr -d ' \n' | fold -w 30
  echo
}

# Names the entries that say that a tool printed nothing, and those that hold what vet found.
reports() {
  { sha256sum </dev/null && sed -n 's/^vet //p' "$log"; } | cut -c 1-64 >"$log.outputs"
  find "$GOCACHE" -type f -name '*-a' -exec grep -hFf "$log.outputs" {} + | cut -d ' ' -f 2
}

case ${GOCACHE-} in "$shared" | "$work"/*) ;; *) exec "$real" "$@" ;; esac
export GOCACHE=$work/step
folder=.
case ${1-} in -C) folder=${2-} command=${3-} ;; -C=*) folder=${1#-C=} command=${2-} ;; *) command=${1-} ;; esac
case $command in build | install | run | test | vet) ;; *) exec "$real" "$@" ;; esac
case ${2-} in -C) folder=${3-} ;; -C=*) folder=${2#-C=} ;; esac

log=$work/log.$$
(cd "$folder" && "$real" env GOROOT GOTOOLDIR GOFLAGS CGO_ENABLED CC CGO_CPPFLAGS CGO_CFLAGS CGO_LDFLAGS) >"$log" 2>/dev/null &&
  { read -r root && read -r tools && read -r flags && read -r cgo && read -r cc && read -r cppflags && read -r cflags && read -r ldflags; } <"$log" &&
  [ -w "$shared" ] && [ "$(head -c 4 "$tools/compile" 2>/dev/null | tail -c 3)" = ELF ] || exec "$real" "$@"
# The preset's own hook only adds the version to a link, and go-tool.sh calls it.
case "${flags#"-toolexec=${TINSMITH_GO_STAMP:-//}"} $*" in *-toolexec* | *-vettool*) exec "$real" "$@" ;; esac
: >"$log"

pure=$shared/kept/$({
  fingerprint "$tools"/* "$root"/pkg/include/* "$root"/src/runtime/*.h "$root"/src/runtime/cgo/*.h "$0"
  compiler_variables
} | sha256sum | cut -c 1-32)
with_c=
if [ "$cgo" = 1 ] && with_c=$(c_toolchain); then with_c=$pure-$with_c; fi

# The targets of a release start the same command at once. They take turns, so that the first compiles for all.
case $command in build | install)
  mkdir -p "$shared/kept"
  exec 9>"$shared/kept/turn.$({ echo "$pure ${GOOS-} ${GOARCH-} $*" && cat "$folder/go.mod"; } 2>/dev/null | cksum | tr ' ' .)"
  flock -w 600 9 2>/dev/null
  ;;
esac

GOCACHE=${with_c:-$pure}
GOCACHE=$work/${GOCACHE##*/}
if [ ! -d "$GOCACHE" ]; then
  mkdir -p "$GOCACHE"
  # Go would otherwise look at every entry for old ones.
  date +%s >"$GOCACHE/trim.txt"
  for kept in "$pure" $with_c; do [ ! -d "$kept" ] || cp -Rsf "$kept"/?? "$GOCACHE" 2>/dev/null; done
fi

# The flag follows the command and -C, which has to come first.
hook="-toolexec=/usr/lib/tinsmith/go-tool $log"
case "$1 ${2-}" in
  '-C '* | *' -C') first=$1 second=$2 third=${3-} && shift 3 && "$real" "$first" "$second" "$third" "$hook" "$@" ;;
  -C=* | *' -C='*) first=$1 second=$2 && shift 2 && "$real" "$first" "$second" "$hook" "$@" ;;
  *) shift && "$real" "$command" "$hook" "$@" ;;
esac 9>&-
status=$?

if [ -s "$log" ]; then
  { actions pure && reports; } | grep . | keep "$pure"
  [ -z "$with_c" ] || actions standard-cgo | grep . | keep "$with_c"
  # Go renews the time of each entry that it uses, and drops its own after five days.
  if [ -z "$(find "$shared/trimmed" -mtime -1)" ]; then touch "$shared/trimmed" && find "$shared/kept" -type f -mtime +5 -delete; fi
fi >/dev/null 2>&1
exit $status
