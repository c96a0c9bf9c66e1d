# shellcheck shell=sh disable=SC2016
# Reads the file list, which file-list.ts describes. An awk program that follows $fields has each field in a variable.
# has(TRAIT) asks for one, value(TRAIT) gives its first value, and values(TRAIT, ARRAY) gives all and their number.
fields='
  BEGIN { FS = OFS = "\t" }
  { read_line($0) }
  function read_line(text,    i) {
    $0 = text
    package = $1; path = $2; kind = $3; mode = $4; user = $5; group = $6; capabilities = $7; role = $8
    same_as = $9; origin = $10; target = $11; traits = ""
    for (i = 12; i <= NF; i++) traits = traits FS $i
  }
  function has(trait) { return index(traits FS, FS trait FS) || index(traits, FS trait "=") }
  function value(trait,    all) { return values(trait, all) ? all[1] : "" }
  function values(trait, found,    all, count, i, n) {
    count = split(traits, all, FS)
    for (i = 2; i <= count; i++) if (index(all[i], trait "=") == 1) found[++n] = substr(all[i], length(trait) + 2)
    return n + 0
  }
  function print_line() { print package, path, kind, mode, user, group, capabilities, role, same_as, origin, target traits }
'

# from_list STAGED PACKAGE PROGRAM: runs an awk program on the lines of one package.
from_list() {
  awk -v wanted="$2" "$fields package != wanted \"\" { next }
    $3" <"$1/list"
}
