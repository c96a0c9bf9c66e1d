#!/bin/sh
# pack.sh STAGED METHOD LEVEL [PACKAGE FILE]...: archives each package, to be unpacked at /. Changes STAGED.
set -eu
. "${0%/*}/prelude.sh"
. "$here/list.sh"
export LC_ALL=C
staged=$1 method=$2 level=$3
shift 3
cd "$staged/root"

# append OWNER GROUP TIME, for the paths in $work/paths. A path is archived as it is named, and never with what it holds.
append() {
  tar --create --file="$work/part.tar" --format=pax --pax-option='exthdr.name=%d/PaxHeaders/%f,delete=atime,delete=ctime' \
    --xattrs --xattrs-include=security.capability --mtime="@$3" --owner="$1" --group="$2" \
    --no-recursion --verbatim-files-from --no-unquote --files-from="$work/paths"
  # Not --append, which takes an archive for an older format until it has seen an extended header.
  tar --concatenate --file="$work/archive.tar" "$work/part.tar"
}

# spelled user|group OWNER: as tar's options take it. The number stands in where a machine lacks the name: that of the
# recipe's account, or else nobody's, as with 0 a setuid file would be root's.
spelled() {
  case $2 in
    root) echo root:0 ;;
    *[!0-9]*)
      awk -F "$tab" -v class="$1" -v name="$2" '$1 == class && $2 == name && $3 != "-" { id = $3 }
        END { print name ":" (id == "" ? 65534 : id) }' "$here/accounts"
      ;;
    *) echo ":$2" ;;
  esac
}

compress() {
  case $method in
    gzip) sh "$here/gzip.sh" "$level" ;;
    # With one thread, it would write other bytes.
    xz) xz "-$level" --threads=$(($(nproc) + 1)) ;;
    zstd) zstd --quiet "-$level" --threads="$(nproc)" ;;
    none) cat ;;
  esac
}

while [ $# -gt 0 ]; do
  from_list "$staged" "$1" 'capabilities != "-" { print capabilities "\n." path }' | xargs -r -d '\n' -n 2 setcap
  from_list "$staged" "$1" 'role != "shared" {
    print user ":" group " " ENVIRON[path ~ /[.]py$/ ? "PYTHON_TIME" : "FILE_TIME"], substr(path, 2) }' >"$work/all"
  # Root comes first and makes the archive, even an empty one.
  first="root:root $FILE_TIME"
  { echo "$first" && cut -f 1 "$work/all" | sort -u | sed "/^$first\$/d"; } | while read -r owner time; do
    awk -F "$tab" -v group="$owner $time" '$1 == group { print $2 }' "$work/all" >"$work/paths"
    append "$(spelled user "${owner%:*}")" "$(spelled group "${owner#*:}")" "$time"
  done
  compress <"$work/archive.tar" >"$out/$2"
  rm "$work/archive.tar"
  shift 2
done
