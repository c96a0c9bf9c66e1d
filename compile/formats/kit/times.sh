# shellcheck shell=sh disable=SC2154
# date_files TREE: gives all in it the times that packages/times.ts describes.
date_files() {
  read -r file_time python_time <"$here/times"
  find "$1" -name '*.py' -exec touch --no-dereference --date="@$python_time" {} + -o \
    -exec touch --no-dereference --date="@$file_time" {} +
}
