# shellcheck shell=sh disable=SC2016
# Reads the file list, which file-list.ts describes. An awk program that follows $fields has each field in a variable.
fields='
  BEGIN { FS = OFS = "\t" }
  { read_line($0) }
  function read_line(text) {
    $0 = text
    package = $1; path = $2; kind = $3; mode = $4; user = $5; group = $6; capabilities = $7; role = $8
    same_as = $9; origin = $10; target = $11
  }
  function print_line() { print package, path, kind, mode, user, group, capabilities, role, same_as, origin, target }
'

# from_list STAGED PACKAGE PROGRAM: runs an awk program on the lines of one package.
from_list() {
  awk -v wanted="$2" "$fields package != wanted \"\" { next }
    $3" <"$1/list"
}
