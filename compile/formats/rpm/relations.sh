# shellcheck shell=sh disable=SC2154
# find_relations STAGED FOLDER: writes to FOLDER/PACKAGE.requires and .provides what follows from the files. rpm's own
# generators would also offer private libraries, and ask for what files for other machines need.
find_relations() {
  rm -rf "$2"
  mkdir -p "$2"
  folder=$2 root=$1/root awk "$fields $(cat "$here/relations.awk")" "$1/list"
  elfdeps=$(rpm --eval '%{_rpmconfigdir}')/elfdeps
  for files in "$2"/*.offered "$2"/*.public "$2"/*.private; do
    [ -f "$files" ] || continue
    case $files in
      *.offered) "$elfdeps" --provides <"$files" >>"${files%.*}.provides" ;;
      *.public) "$elfdeps" --requires <"$files" >>"${files%.*}.libraries" ;;
      *.private)
        "$elfdeps" --requires <"$files" | awk -F '(' 'FILENAME == ARGV[1] { hidden[$0]; next } !($1 in hidden)' \
          "${files%.*}.hidden" - >>"${files%.*}.libraries"
        ;;
    esac
  done
}
