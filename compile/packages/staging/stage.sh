#!/bin/sh
# stage.sh BUILD OUT: gathers $DESTDIR and what the file "contents" lists into OUT/root, and notes in OUT/index which
# line made which path. See Staged in stage.ts.
set -eu
export LC_ALL=C
umask 022
here=$(cd "${0%/*}" && pwd)
mkdir -p "$2/root"
out=$(cd "$2" && pwd -P)
root=$out/root
cd "$1"
: >"$out/index"
tab=$(printf '\t')

# stop OFFSET MESSAGE: each line of "contents" has two exit codes, by which the frontend finds the recipe's line.
stop() {
  printf 'error: %s\n' "$2" >&2
  code=$((10 + (number - 1) * 2 + $1))
  exit $((code > 125 ? 1 : code))
}

present() {
  [ -e "$1" ] || [ -L "$1" ]
}

is_folder() {
  [ -d "$1" ] && [ ! -L "$1" ]
}

# make_parent PATH: refuses to go through a file or a link that another artifact put there.
make_parent() {
  parent=$root${1%/*}
  if [ "$(realpath -m -- "$parent")" != "$parent" ] || ! mkdir -p -- "$parent"; then
    stop 1 "${1%/*} is needed as a folder, and another artifact is a file or link there"
  fi
}

# refuse_odd_names TREE ORIGIN
refuse_odd_names() {
  if [ -n "$(find "$1" -name "*[$tab
]*" -print -quit)" ]; then
    printf 'error: a package cannot hold a name with a tab or a line break, as in %s\n' "$2" >&2
    exit 1
  fi
}

# add_installed FOLDER: takes it as it is, but for what the distros drop or compress.
add_installed() {
  cp -RPT --preserve=mode,timestamps,links --reflink=auto -- "$1" "$root"
  refuse_odd_names "$root" DESTDIR
  chmod 00755 "$root"
  find "$root" -type f \( -path "$root/usr/share/info/dir" -o -name '*.la' -exec grep -q 'libtool library' {} \; \) -delete
  find "$root" -type l -name '*.la' -xtype l -delete
  find "$root" -type f -path "$root/usr/share/info/*.info*" ! -name '*.gz' -exec gzip -9nf {} +
  for item in "$root/usr/share/man" "$root/usr/local/share/man"; do
    if [ -d "$item" ] && [ "$(realpath -- "$item")" = "$item" ]; then compress_manuals; fi
  done
}

# add FILE PATH: copies a file or a folder, with the modes that its kind has by default.
add() {
  item=$out/item
  cp -RP --preserve=mode,timestamps,links --reflink=auto -- "$1" "$item"
  refuse_odd_names "$item" "$1"
  if [ ! -L "$item" ]; then
    case $kind in
      # A configuration file may be private on purpose.
      config) chmod -R u+rw,go-w,a-s "$item" ;;
      program) chmod -R u=rwx,go=rx,a-s "$item" ;;
      manual | license) chmod -R a-xs,u+rw,go=r,a+X "$item" ;;
      *) chmod -R u+rw,go=rX,a-s "$item" ;;
    esac
  fi
  path=$2
  if [ "$kind" = manual ]; then compress_manuals; fi
  if [ "$mode" != - ] && [ ! -L "$item" ]; then chmod "$mode" "$item"; fi
  find "$item" -printf '%P\n' | sort | while IFS= read -r below; do
    printf '%s\t%s\n' "$number" "$path${below:+/$below}"
  done >>"$out/index"
  move_in
}

# Moves $item to $path. Two folders may merge, as long as no file is in both.
move_in() {
  make_parent "$path"
  if ! present "$root$path"; then
    mv -T -- "$item" "$root$path"
  elif is_folder "$item" && is_folder "$root$path"; then
    both=$(find "$item" -mindepth 1 -printf '%P\n' | while IFS= read -r below; do
      if is_folder "$item/$below" && is_folder "$root$path/$below"; then continue; fi
      if present "$root$path/$below"; then printf '%s\n' "$path/$below"; fi
    done)
    [ -z "$both" ] || stop 1 "two artifacts are installed as $both"
    cp -RPl -- "$item/." "$root$path/"
    if [ "$mode" != - ]; then chmod "$mode" "$root$path"; fi
    rm -rf "$item"
  else
    stop 1 "two artifacts are installed as $path"
  fi
}

# Puts a loose page into the folder of its section, and compresses pages as every distro does.
compress_manuals() {
  if ! is_folder "$item"; then
    page=${path##*/} && page=${page%.gz}
    section=$(printf %.1s "${page##*.}")
    if [ "${path%/*}" = /usr/share/man ] && [ "$page" != "${page%.*}" ]; then
      path=/usr/share/man/man$section/${path##*/}
    fi
    case $path in *.gz) return ;; esac
    path=$path.gz
  fi
  find "$item" ! -type d ! -name '*.gz' | while IFS= read -r page; do
    if [ -L "$page" ]; then ln -s -- "$(readlink "$page").gz" "$page.gz"; else gzip -9nc "$page" >"$page.gz"; fi
    rm "$page"
  done
  if present "$item.gz"; then mv "$item.gz" "$item"; fi
}

# A name that exists is itself, whatever characters it has; any other is a glob.
copy_matches() {
  case $from in /*) ;; *) from=./$from ;; esac
  if present "$from"; then
    set -- "$from"
  else
    IFS=
    # shellcheck disable=SC2086
    set -- $from
    unset IFS
    # The shell lets ".*" match "." and "..", which are no part of the folder.
    for match; do
      shift
      case $match/ in */../* | */./) ;; *) set -- "$@" "$match" ;; esac
    done
    present "${1-}" || stop 0 "nothing matches ${from#./}; the build folder holds: $(find . -mindepth 1 -maxdepth 1 -printf '%P ')"
  fi
  for match; do
    match=${match%/.} && match=${match%/}
    if [ "$name" = / ]; then
      add "$match" "${to%/}/${match##*/}"
    elif [ $# -eq 1 ]; then
      add "$match" "${to%/}/$name"
    else
      add "$match" "${to%/}/$name/${match##*/}"
    fi
  done
}

if [ -d ../tinsmith-destdir ]; then add_installed ../tinsmith-destdir; fi
number=0
while IFS=$tab read -r kind mode from to name; do
  number=$((number + 1))
  case $kind in
    folder)
      make_parent "$to/"
      if [ "$mode" != - ]; then chmod "$mode" "$root$to"; fi
      printf '%s\t%s\n' "$number" "$to" >>"$out/index"
      ;;
    link)
      make_parent "$to"
      if present "$root$to"; then stop 1 "two artifacts are installed as $to"; fi
      ln -s -- "$from" "$root$to"
      printf '%s\t%s\n' "$number" "$to" >>"$out/index"
      ;;
    *) copy_matches ;;
  esac
done <"$here/contents"

find "$root" -mindepth 1 -type d -printf '/%P\n' | grep -axEf "$here/system-folders" >"$out/shared" || :
find "$root" -mindepth 1 -printf '0\t/%P\n' | sort | awk -F "$tab" '
  FILENAME == ARGV[1] { shared[$0]; next }
  !($2 in shared) && $2 != "" && ($1 || !($2 in listed)) { listed[$2]; print }' "$out/shared" "$out/index" - >"$out/owned"
mv "$out/owned" "$out/index"
rm "$out/shared"

exec sh "$here/strip.sh" "$(cat "$here/symbols")" "$out"
