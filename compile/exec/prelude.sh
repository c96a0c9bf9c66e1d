# shellcheck shell=sh disable=SC2034
# Sourced first by Tinsmith's programs, in the graph and in a source package. model/paths.ts says what the folders are.
case $0 in /*) here=${0%/*} ;; *) here=$PWD/${0%/*} ;; esac
work=@SCRATCH_DIR@ out=@OUT_DIR@ cache=@CACHE_DIR@ memory=@MEMORY_DIR@
tab='	'

# fail NAME [DETAIL]: ends with one of the `failures` that the caller declared, which has the message and the line.
fail() {
  if [ $# -gt 1 ]; then printf 'error: %s\n' "$2" >&2; fi
  if [ -d @SCRATCH_DIR@ ]; then printf %s "$1" >@FAILURE_FILE@; fi
  exit 1
}
