# shellcheck shell=sh disable=SC2154,SC2030,SC2031
# Gives paths the mode and owner of the new release, except where the administrator has changed those of the earlier one.
# A row has tabs between PATH SOURCE KIND MODE USER GROUP CAPABILITIES. Its source is "archived", "earlier", "found", "listed" or "wanted".
tab=$(printf '\t') newline='
'

# in_batches FUNCTION: for rows of KEY PATH, calls it with a key and many of that key's paths. xargs may be missing.
in_batches() (
  set -f
  IFS=$newline last='' batch='' count=0
  # shellcheck disable=SC2086
  while IFS=$tab read -r key path || [ -n "$batch" ]; do
    if [ -n "$batch" ] && { [ "$key" != "$last" ] || [ $count -eq 500 ]; }; then "$1" "$last" $batch; batch='' count=0; fi
    last=$key batch=$batch${path:+$path$newline} count=$((count + 1))
  done
)

run_stat() {
  shift
  stat -c "$format" "$@" 2>/dev/null || :
}

# stat_rows FORMAT: for the rows on standard input.
stat_rows() {
  format=$1
  while IFS=$tab read -r path _; do printf 'all\t%s\n' "$path"; done | in_batches run_stat
}

# Whether $path is of its $kind. Nothing is set through a link that stands in a path's place.
is_in_place() {
  case $kind in
    link) [ -L "$path" ] ;;
    folder) [ -d "$path" ] && [ ! -L "$path" ] ;;
    *) [ -f "$path" ] && [ ! -L "$path" ] ;;
  esac
}

# Where no earlier release tells what it gave a path, that is what its archive has, or else root's and the usual mode.
# Its scripts may have opened the path, so a mode of the recipe's own replaces a wider one, less the rights that were taken away.
# A first installation takes over a folder for which the recipe has a mode or an owner.
guess_earlier() {
  earlier_mode=$usual earlier_user=root earlier_group=root
  if [ "$archived" = "$path" ]; then earlier_mode=$archived_mode earlier_user=$archived_user earlier_group=$archived_group; fi
  if [ "$ACTION $kind" = 'install folder' ] && [ "$wanted" != "$plain" ]; then
    earlier_mode=$found_mode earlier_user=${found_user#*:} earlier_group=${found_group#*:}
  elif [ "$listed" = "$path" ]; then
    limit_rights
  elif [ "$mode" != "$usual" ] && [ $((0$found_mode & ~0$mode)) -ne 0 ]; then
    mode=$(printf %o $((0$mode & ~(0$earlier_mode & ~0$found_mode)))) earlier_mode=$found_mode
  fi
}

# For a path of a release that left no rows. That release or its scripts may have given any right that is found, so the
# new mode is an upper limit, and a path that is to be root's is taken from the recipe's own accounts. A right that is
# missing may have been taken away, so it is added only if the path still has the archive's mode.
limit_rights() {
  reason='as it may have been changed here'
  if [ "$archived $earlier_mode" = "$path $found_mode" ]; then mode=$((0$mode)); else mode=$((0$mode & (0$found_mode | 07000))); fi
  # A folder that others can still write keeps its sticky bit.
  if [ $((mode & 022)) -ne 0 ]; then mode=$((mode | 0$found_mode & 01000)); fi
  mode=$(printf %o $mode) earlier_mode=$found_mode
  case "$user: $own_users " in root:*" ${found_user%:*} "*) earlier_user=${found_user#*:} ;; esac
  case "$group: $own_groups " in root:*" ${found_group%:*} "*) earlier_group=${found_group#*:} ;; esac
}

# merge_account EARLIER FOUND WANTED: sets $account. FOUND is NAME:NUMBER, and the others may be either.
merge_account() {
  case :$2: in *:"$1":*) account=$3 ;; :UNKNOWN:*) account=${2#*:} ;; *) account=${2%:*} ;; esac
}

merge_changes() {
  reason='as it was changed here'
  [ "$earlier" = "$path" ] || guess_earlier
  merge_account "$earlier_user" "$found_user" "$user" && user=$account
  merge_account "$earlier_group" "$found_group" "$group" && group=$account
  if [ "$found_mode" != "$earlier_mode" ]; then mode=$found_mode; fi
  # Whoever could write the file until now must not get a set-id program of its new owner.
  if [ "$kind" = config ]; then case $mode in ????) mode=${mode#?} ;; esac; fi
  if [ "$mode $user:$group" != "$wanted" ] && [ "$wanted" != "$earlier_mode $earlier_user:$earlier_group" ]; then
    printf '%s has %s in the package, and gets %s, %s\n' "$path" "$wanted" "$mode $user:$group" "$reason" >&2
  elif [ "$listed" = "$path" ] && [ "$earlier" != "$path" ] && [ "$present" != "$mode $user:$group" ]; then
    printf '%s had %s, and gets %s\n' "$path" "$present" "$mode $user:$group" >&2
  fi
}

# Prints what is to be done for a wanted path. A folder of root's that needs nothing is left to others who share it.
plan_path() {
  if [ "$kind" = folder ]; then usual=755; else usual=644; fi
  wanted="$mode $user:$group" plain="$usual root:root" present=$plain
  if [ "$kind" = folder ] || [ "$kind" = config ]; then
    if [ "$found" = "$path" ] && is_in_place; then
      present="$found_mode ${found_user%:*}:${found_group%:*}"
      merge_changes
    elif [ ! -e "$path" ] && [ ! -L "$path" ] && [ "$earlier $earlier_kind $kind" = "$path config config" ]; then
      printf '%s\tdeleted\n' "$path"
    fi
  fi
  if [ "$wanted$present$capabilities" != "$plain$plain" ] || [ "$kind" = file ]; then
    printf '%s\t%s\t%s\t%s\t%s\n' "$path" "$kind" "$mode" "$user:$group" "$capabilities"
  fi
}

# Before the files are unpacked: writes $plan. Sorting brings the rows of a path together, and the wanted one last.
plan_attributes() (
  export LC_ALL=C
  archived='' earlier='' found='' listed=''
  rm -f "$plan"
  present=$(wanted_attributes | stat_rows "%n${tab}found$tab-$tab%a$tab%U:%u$tab%G:%g")
  rows=$({
    if [ "$ACTION" = upgrade ] || [ -n "$present" ]; then earlier_attributes || :; fi
    printf '%s\n' "$present"
    wanted_attributes
  } | sort | while IFS=$tab read -r path source kind mode user group capabilities; do
    case $source in
      archived) archived=$path archived_mode=$mode archived_user=$user archived_group=$group ;;
      earlier) earlier=$path earlier_kind=$kind earlier_mode=$mode earlier_user=$user earlier_group=$group ;;
      found) found=$path found_mode=$mode found_user=$user found_group=$group ;;
      listed) listed=$path ;;
      wanted) plan_path ;;
    esac
  done)
  if [ -n "$rows" ]; then mkdir -p "${plan%/*}" && printf '%s\n' "$rows" >"$plan"; fi
)

# The rows of the plan whose paths are in place, and not among the lines of $exempt.
planned_rows() {
  while IFS=$tab read -r path kind mode owner capabilities; do
    case $newline${exempt-}$newline in *"$newline$path$newline"*) continue ;; esac
    if [ "$kind" != deleted ] && is_in_place; then printf '%s\t%s %s\t%s\n' "$path" "$mode" "$owner" "$capabilities"; fi
  done <"$plan"
}

# give "MODE OWNER" PATH...: the owner comes first, as it clears the set-id bits. Five digits clear those of a folder.
give() {
  given=$1
  shift
  chown -h "${given#* }" "$@"
  [ "${given% *}" = link ] || chmod "0000${given% *}" "$@"
}

# Once the files are unpacked. A path that is right already is left alone, for it may lie where root cannot change it.
set_attributes() (
  export LC_ALL=C
  [ -f "$plan" ] || exit 0
  rows=$(planned_rows)
  present=$(printf '%s\n' "$rows" | stat_rows "%a %U:%G$tab%n")
  printf '%s\n' "$rows" | {
    while IFS=$tab read -r path given _; do printf '%s\t%s\n' "$given" "$path"; done
    printf '%s\n' "$present" "$present"
  } | sort | uniq -u | in_batches give
  printf '%s\n' "$rows" | while IFS=$tab read -r path _ capabilities; do
    [ -z "$capabilities" ] || setcap "$capabilities" "$path" </dev/null ||
      printf '%s did not get its capabilities, so only root can use it fully\n' "$path" >&2
  done
  rm "$plan"
)

# keep_deleted SUFFIX: a configuration file that the administrator deleted stays away, as an edited one stays.
keep_deleted() (
  [ -f "$plan" ] || exit 0
  while IFS=$tab read -r path kind _; do
    if [ "$kind" = deleted ] && [ -f "$path" ]; then
      mv "$path" "$path$1"
      printf '%s was deleted here, so the new one is %s\n' "$path" "$path$1" >&2
    fi
  done <"$plan"
)
