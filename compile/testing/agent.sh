#!/bin/sh
# Runs in the virtual machine of a test. For each line, a shell script in base64, it answers with a line: the script's
# status, and what it printed to each stream in base64. It needs only coreutils and sed, and so runs on any platform.
set -u
modprobe -a virtio_pci virtio_console
until set -- /dev/vport*; [ -e "$1" ]; do sleep 0.2; done
exec 3<>"$1"
folder=$(mktemp -d /run/tinsmith.XXXXXX)
# The runner reads the messages of cat and stat.
export folder LC_ALL=C

# collect STREAM: copies its pipe to a file, up to the line $end. A process that the script left running may hold the pipe
# open, so what comes later is read and dropped.
collect() {
  exec 3<&- 4<"$folder/$1.pipe" >"$folder/$1" 2>&1
  sed -n "/^$end\$/q;p" <&4
  copied=$?
  cat <&4 >/dev/null &
  return $copied
}

# Without the line break that came before $end.
encoded() { head -c -1 "$folder/$1" | base64 -w 0; }

read -r end </proc/sys/kernel/random/uuid
while read -r request <&3; do
  # A process that an earlier script left running keeps its own files.
  rm -f "$folder"/*
  printf %s "$request" | base64 -d >"$folder/script"
  # Pipes, as ">/dev/stderr" would empty a file.
  mkfifo -m 666 "$folder/stdout.pipe" "$folder/stderr.pipe"
  collect stdout &
  first=$!
  collect stderr &
  second=$!
  {
    # The script opens them for itself, as it may make them non-blocking.
    sh "$folder/script" </dev/null >"$folder/stdout.pipe" 2>"$folder/stderr.pipe" 3<&- 4>&- 5>&-
    status=$?
    printf '\n%s\n' "$end" >&4
    printf '\n%s\n' "$end" >&5
  } 4>"$folder/stdout.pipe" 5>"$folder/stderr.pipe"
  wait $first || status=$?
  wait $second || status=$?
  printf '%s %s %s\n' $status "$(encoded stdout)" "$(encoded stderr)" >&3
done
