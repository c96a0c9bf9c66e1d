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

while read -r request <&3; do
  # A process that an earlier script left running keeps its own files.
  rm -f "$folder"/*
  printf %s "$request" | base64 -d >"$folder/script"
  sh "$folder/script" </dev/null >"$folder/stdout" 2>"$folder/stderr" 3<&-
  printf '%s %s %s\n' $? "$(base64 -w 0 "$folder/stdout")" "$(base64 -w 0 "$folder/stderr")" >&3
done
