# shellcheck shell=sh disable=SC2154
# Part of stage.sh: copies $DESTDIR and the artifacts from the build folder to $root, and compresses manual pages.

gather() {
  if [ -d ../tinsmith-destdir ]; then copy_installed ../tinsmith-destdir; fi
  while IFS=$tab read -r origin role _ _ _ _ from _; do
    case $role in folder | link) ;; *) print_matches ;; esac
  done <"$here/entries" >"$notes/matches"
  survey >"$notes/survey"
  awk -f "$here/plan.awk" "$here/entries" "$notes/matches" "$notes/survey" >"$notes/planned" || refuse
  carry_out
}

# copy_installed FOLDER: takes it as it is, but for what the distros drop.
copy_installed() {
  cp -RPT --preserve=mode,timestamps,links --reflink=auto -- "$1" "$root"
  chmod 00755 "$root"
  find "$root" -type f -name '*.la' -exec grep -lZ 'libtool library' {} + | xargs -0r rm -f
  find "$root" \( -type f -path "$root/usr/share/info/dir" -o -type l -name '*.la' -xtype l \) -delete
}

# Prints "origin<tab>path" for $from. A name that exists is itself, whatever characters it has; any other is a glob.
print_matches() {
  case $from in /*) ;; *) from=./$from ;; esac
  if present "$from"; then
    set -- "$from"
  else
    IFS=
    # shellcheck disable=SC2086
    set -- $from
    unset IFS
  fi
  found=
  for match; do
    # shellcheck disable=SC2254
    case $match in "$from") ;; */.. | */../* | */.) continue ;; $odd) fail "odd_name $origin" ;; esac
    present "$match" || continue
    match=${match%/.} found=yes
    printf '%s\t%s\n' "$origin" "${match%/}"
  done
  [ -n "$found" ] ||
    fail "unmatched $origin" "nothing matches ${from#./}; the build folder holds: $(find . -mindepth 1 -maxdepth 1 -printf '%P ')"
}

present() {
  [ -e "$1" ] || [ -L "$1" ]
}

# Prints "type<tab>mode<tab>path" for all that is in $root, and then in each match. The path of the top is empty.
survey() {
  # shellcheck disable=SC2016
  { printf '%s\n' "$root" && cut -f 2 "$notes/matches"; } |
    xargs -d '\n' sh -c 'find "$@" -name "$0" -printf "odd\t0\t?\n" -prune -o -printf "%y\t%m\t%P\n"' "$odd"
}

carry_out() {
  find "$root" ! -type l ! -perm -u+w -exec chmod u+w {} +
  (cd "$root" && each make-folders mkdir -p)
  while IFS=$tab read -r how from to; do
    case $how in
      into) each "$from" cp -RP --no-preserve=mode --preserve=timestamps,links --reflink=auto -t "$root$to" ;;
      as) cp -RPT --no-preserve=mode --preserve=timestamps,links --reflink=auto "$from" "$root$to" ;;
      link) ln -s -- "$from" "$root$to" ;;
    esac
  done <"$notes/actions"
  (cd "$root" && compress_pages)
}

compress_pages() {
  each pages gzip -9nf
  [ -s "$notes/page-links" ] || return 0
  # The one tool that makes many links at once. It adds the suffix to their names and to their targets.
  tar --create --file="$notes/links.tar" --transform='s/$/.gz/' --verbatim-files-from --no-unquote \
    --files-from="$notes/page-links"
  each page-links rm
  tar --extract --touch --file="$notes/links.tar"
}
