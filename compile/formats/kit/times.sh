# shellcheck shell=sh disable=SC2154
# The times that packages/times.ts describes.
read -r file_time python_time <"$here/times"

# date_files TREE: gives them to all in it.
date_files() {
  find "$1" -name '*.py' -exec touch --no-dereference --date="@$python_time" {} + -o \
    -exec touch --no-dereference --date="@$file_time" {} +
}

# has_later_times TREE: whether it is enough to make nothing in it newer than $file_time, which needs no file changed.
has_later_times() {
  if [ "$python_time" = "$file_time" ]; then set -- "$1"; else set -- "$1" -name '*.py' -print -quit -o; fi
  [ -z "$(find "$@" ! -newermt "@$file_time" -print -quit)" ]
}
