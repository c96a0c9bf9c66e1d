# shellcheck shell=sh disable=SC2154
# Part of stage.sh: copies $DESTDIR and the artifacts from the build folder to $root, and compresses manual pages. Leaves
# the plan, which plan.awk describes, in $notes/planned.

gather() {
  installed=../tinsmith-destdir
  if [ -d "$installed" ]; then copy_installed; fi
  while IFS=$tab read -r origin role _ _ _ _ from _; do
    case $role in folder | link) ;; *) print_matches ;; esac
  done <"$here/entries" >"$notes/matches"
  plan
  if [ -s "$notes/dangling" ]; then
    follow_links
    plan
  fi
  if [ -d "$installed" ]; then keep_owners; fi
  carry_out
}

# Takes $DESTDIR as it is, but for what the distros drop.
copy_installed() {
  cp -RPT --preserve=mode,timestamps,links --reflink=auto "$installed" "$root"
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

plan() {
  survey >"$notes/survey"
  decide plan.awk "$here/entries" "$notes/matches" "$notes/survey"
}

# decide PROGRAM FILE...: runs an awk program that prints the plan.
decide() {
  program=$1
  shift
  awk -f "$here/paths.awk" -f "$here/$program" "$@" >"$notes/decided" || refuse
  mv "$notes/decided" "$notes/planned"
}

# Prints "type, mode, path, target" for all that is in $root, and then in each match. The path of the top is empty.
survey() {
  # shellcheck disable=SC2016
  { printf '%s\n' "$root" && awk -F "$tab" '{ print $NF }' "$notes/matches"; } |
    xargs -d '\n' sh -c 'find "$@" -name "$0" -printf "odd\t0\t?\n" -prune \
      -o -lname "$0" -printf "l\t%m\t%P\t?\n" -o -printf "%y\t%m\t%P\t%l\n"' "$odd"
}

# A match that is a link, and would lead to nothing of the package, gets the path of its file as a third field. One that
# leaves the build folder is meant for the machine's own file, unless it is a text, as automake links COPYING.
follow_links() {
  build=$(pwd -P)
  cut -f 3 "$notes/dangling" | xargs -d '\n' realpath --canonicalize-missing --zero | tr '\t\n\0' '??\n' |
    paste "$notes/dangling" - | while IFS=$tab read -r number role _ real; do
    case $role:$real in
      *:"$build"/*) [ -e "$real" ] || continue ;;
      license:* | doc:*) [ -f "$real" ] || continue ;;
      *) continue ;;
    esac
    printf '%s\t%s\n' "$number" "$real"
  done >"$notes/followed"
  awk -F "$tab" 'FILENAME == ARGV[1] { real[$1] = FS $2; next } { print $0 real[FNR] }' "$notes/followed" "$notes/matches" >"$notes/more"
  mv "$notes/more" "$notes/matches"
  rm -f "$notes"/copy.*
}

keep_owners() {
  own_uid=$(id -u) own_gid=$(id -g)
  export own_uid own_gid
  find "$installed" -mindepth 1 ! \( -uid "$own_uid" -gid "$own_gid" \) -printf '/%P\t%u\t%U\t%g\t%G\n' >"$notes/owners"
  # It comes with setcap, so a worker without it has set none.
  getcap=$(PATH=$PATH:/usr/sbin:/sbin command -v getcap) || getcap=:
  (cd "$installed" && "$getcap" -r .) >"$notes/capabilities"
  decide owners.awk "$here/accounts" "$notes/owners" "$notes/capabilities" "$notes/planned"
}

carry_out() {
  find "$root" ! -type l ! -perm -u+w -exec chmod u+w {} +
  (cd "$root" && each make-folders mkdir -p)
  while IFS=$tab read -r how links from to; do
    set -- cp -R "$links" --no-preserve=mode --preserve=timestamps,links --reflink=auto
    case $how in
      into) each "$from" "$@" -t "$root$to" ;;
      as) "$@" -T "$from" "$root$to" ;;
      link) ln -s -- "$from" "$root$to" ;;
    esac
  done <"$notes/actions"
  cd "$root" || exit
  separate_configuration
  compress_pages
}

# An edit of one configuration file must not change another.
separate_configuration() {
  [ -d etc ] || return 0
  find etc -type f -links +1 >"$notes/shared-configuration"
  [ -s "$notes/shared-configuration" ] || return 0
  set -- --file="$notes/configuration.tar" --verbatim-files-from --no-unquote
  tar --create "$@" --hard-dereference --files-from="$notes/shared-configuration"
  tar --extract "$@" --touch
}

# tar is the one tool that makes many links at once. It adds the suffix to their names and to their targets.
compress_pages() {
  find . -type f -links +1 -printf '%i\t/%P\n' >"$notes/names"
  decide pages.awk "$notes/names" "$notes/planned"
  set -- --file="$notes/links.tar" --verbatim-files-from --no-unquote
  if [ -s "$notes/page-links" ]; then tar --create "$@" --files-from="$notes/to-archive"; fi
  each pages gzip -9nf
  each page-links rm
  if [ -s "$notes/page-links" ]; then
    tar --extract "$@" --touch --transform='s/\(\.gz\)\?$/.gz/' --files-from="$notes/page-links"
  fi
}
