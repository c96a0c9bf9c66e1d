#!/bin/sh
# Copies a Node.js executable, its shared libraries and its dynamic loader into a folder that runs from anywhere.
# Arguments: the executable, the folder, trim-node.cjs.
set -eu
node=$1
root=$2

umask 022
mkdir -p "$root/bin" "$root/lib"
install -m 755 "$node" "$root/bin/node"
"$node" "$3" "$root/bin/node"

libraries=$(ldd "$node")
printf '%s\n' "$libraries" | while read -r name arrow path _; do
  case $name in
    /*) install -m 755 "$name" "$root/lib/ld.so" ;;
    *) [ "$arrow" != '=>' ] || install -m 755 "$path" "$root/lib/$name" ;;
  esac
done

"$root/lib/ld.so" --library-path "$root/lib" "$root/bin/node" --version
