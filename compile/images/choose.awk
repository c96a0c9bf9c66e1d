# Prints the files of the packages to install, and writes what they need of others to the file named by `outside`.
# Reads lines "kind<tab>value", those of one package after its "file". The other kinds are name, provides, conflicts,
# needs, and scripts for what is needed only to install it. Variables: main (a package's name), which (image or tests).

BEGIN { FS = "\t" }

function bare(relation) {
  sub(/^ */, "", relation)
  sub(/(:any)?( .*)?$/, "", relation)
  return relation
}

# The sibling that meets one of the alternatives, if possible one that is taken already.
function sibling(relation,    choices, holders, i, j, found) {
  for (i = split(relation, choices, "|"); i > 0; i--) {
    for (j = split(providers[bare(choices[i])], holders, " "); j > 0; j--) {
      if (holders[j] in taken) return holders[j]
      found = holders[j]
    }
  }
  return found
}

function take(package,    i, other) {
  if (package in taken) return
  taken[package] = 1
  order[++count] = package
  for (i = 1; i <= relations[package]; i++) if ((other = sibling(relation[package, i]))) take(other)
}

function clashing(    a, b, i, names) {
  for (a in taken) {
    for (i = split(conflicts[a], names, " "); i > 0; i--) {
      for (b in taken) if (a != b && index(providers[names[i]] " ", " " b " ")) return 1
    }
  }
  return 0
}

$1 == "file" { files[++packages] = $2 }
$1 == "name" && $2 == main { first = packages }
$1 == "name" || $1 == "provides" { providers[bare($2)] = providers[bare($2)] " " packages }
# One with a version is meant for other releases.
$1 == "conflicts" && $2 !~ /[<=>]/ { conflicts[packages] = conflicts[packages] " " bare($2) }
$1 == "needs" || $1 == "scripts" {
  relation[packages, ++relations[packages]] = $2
  lasting[packages, relations[packages]] = $1 == "needs"
}

END {
  if (first) take(first)
  for (package = 1; package <= packages && (which == "tests" || !first); package++) {
    before = count
    take(package)
    if (clashing()) while (count > before) delete taken[order[count--]]
  }
  for (; count > 0; count--) {
    package = order[count]
    print files[package]
    for (i = 1; i <= relations[package]; i++) {
      if (lasting[package, i] && !sibling(relation[package, i])) print relation[package, i] > outside
    }
  }
}
