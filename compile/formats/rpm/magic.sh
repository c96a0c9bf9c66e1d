# shellcheck shell=sh disable=SC2154
# Part of pack.sh. rpmbuild asks libmagic twice what each file is, which takes milliseconds for a text.

# Puts a rule before libmagic's own: what starts like a text is left unexamined, and rpm then records no class for it. The
# exceptions are what the distros' dependency generators look for: scripts, fonts, OCaml's objects and .NET's.
spare_texts() {
  known=/usr/share/misc/magic
  [ -f $known.mgc ] || return 0
  {
    printf '0 ubyte >8\n>0 ubyte <127\n'
    depth='>'
    for start in '#!' '%!' OTTO ttcf true wOF STARTFONT Caml MZ; do
      depth="$depth>"
      printf '%s0 string !%s\n' "$depth" "$start"
    done
    printf '>%s0 ubyte x unexamined\n!:mime application/octet-stream\n' "$depth"
  } >"$work/texts"
  export MAGIC="$work/texts:$known"
}
