# shellcheck shell=sh disable=SC2154
# logged COMMAND...: shows its output and keeps it in $work/log.
logged() {
  rm -f "$work/failed"
  { "$@" 2>&1 || : >"$work/failed"; } | tee "$work/log"
  [ ! -e "$work/failed" ]
}
