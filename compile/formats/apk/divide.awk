# Reads the Facts of the build's own packages, and a list of relations. Writes to `work` which of those packages that takes,
# as `own-files` and `own-versions`, and what is left for the distro, as `outside`.

BEGIN {
  FS = "\t"
  printf "" > (work "/outside")
  printf "" > (work "/own-files")
}

function name_in(relation) {
  sub(/[ <>=~].*/, "", relation)
  return relation
}

function want(relation,    file, needed, i) {
  if (!(name_in(relation) in holder)) {
    gsub(/ /, "", relation)
    if (relation != "" && !asked[relation]++) print relation > (work "/outside")
    return
  }
  file = holder[name_in(relation)]
  if (taken[file]++) return
  print file > (work "/own-files")
  print fact[file, "name"] "=" fact[file, "version"] > (work "/own-versions")
  split(needs[file], needed, FS)
  for (i = 2; i in needed; i++) want(needed[i])
}

FILENAME != ARGV[1] { want($0); next }

$1 == "file" { current = $2 }
{ fact[current, $1] = $2 }
$1 == "needs" { needs[current] = needs[current] FS $2 }
($1 == "name" || $1 == "provides") && !(name_in($2) in holder) { holder[name_in($2)] = current }
