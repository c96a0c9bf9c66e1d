#!/bin/sh
# Runs in the virtual machine of a test. For each line, a shell script in base64, it answers with a line: the script's
# status, and what it printed to each stream in base64. It needs only coreutils, and so runs on any platform.
set -u
modprobe -a virtio_pci virtio_console
until set -- /dev/vport*; [ -e "$1" ]; do sleep 0.2; done
exec 3<>"$1"
folder=$(mktemp -d /run/tinsmith.XXXXXX)
# The runner reads the messages of cat and stat.
export folder LC_ALL=C

# encoded STREAM: what came before the line $end, without the line break that was put before that. The end of the pipe cannot
# be waited for, as a process that the script left running may hold it open.
encoded() {
  until csplit --quiet --prefix="$folder/$1." "$folder/$1" "/^$end\$/" 2>/dev/null; do sleep 0.05; done
  head -c -1 "$folder/$1.00" | base64 -w 0
}

read -r end </proc/sys/kernel/random/uuid
while read -r request <&3; do
  # A process that an earlier script left running keeps its own files.
  rm -f "$folder"/*
  printf %s "$request" | base64 -d >"$folder/script"
  # Pipes, as ">/dev/stderr" would empty a file.
  for stream in stdout stderr; do
    mkfifo -m 666 "$folder/$stream.pipe"
    cat "$folder/$stream.pipe" >"$folder/$stream" 3<&- &
  done
  {
    # The script opens them for itself, as it may make them non-blocking.
    sh "$folder/script" </dev/null >"$folder/stdout.pipe" 2>"$folder/stderr.pipe" 3<&- 4>&- 5>&-
    status=$?
    printf '\n%s\n' "$end" >&4
    printf '\n%s\n' "$end" >&5
  } 4>"$folder/stdout.pipe" 5>"$folder/stderr.pipe"
  printf '%s %s %s\n' $status "$(encoded stdout)" "$(encoded stderr)" >&3
done
