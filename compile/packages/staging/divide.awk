# Prints "package<tab>path" for each path that a sub-package takes. Reads the numbers of the artifacts that are licences,
# the stage's index, the claims ("number, package, is it conventional, l for links only, expression"), and "type<tab>path"
# for each file, link and empty folder.

BEGIN { FS = "\t" }

# Each claim has two exit codes, by which the frontend finds the recipe's line.
function stop(claim, offset) {
  code = 10 + (claim - 1) * 2 + offset
  exit code > 125 ? 1 : code
}

function owner(wanted,    i, found) {
  for (i = 1; i <= patterns; i++) {
    if (conventional[i] != wanted || (type[i] == "l" && $1 != "l") || $2 !~ expression[i]) continue
    if (found && found != package[i]) {
      print "error: both " found " and " package[i] " take " $2 > "/dev/stderr"
      stop(number[i], 1)
    }
    found = package[i]
    matched[number[i]] = 1
  }
  return found
}

FILENAME == ARGV[1] { licenses[$1]; next }
FILENAME == ARGV[2] { if ($1 in licenses) stays[$2]; next }
FILENAME == ARGV[3] {
  number[++patterns] = $1
  package[patterns] = $2
  conventional[patterns] = $3
  type[patterns] = $4
  expression[patterns] = $5
  next
}

{
  if (++paths <= 100) listing = listing "  " $2 "\n"
  taker = owner(0)
  # No convention parts a package from its licence.
  if (!taker && !($2 in stays) && $2 !~ /^\/usr\/share\/doc\/[^\/]*\/(copyright|changelog[.]Debian|COPYING|LICEN[CS]E|NOTICE)[^\/]*$/) taker = owner(1)
  if (taker) print taker "\t" substr($2, 2)
}

END {
  for (i = 1; i <= patterns && !code; i++) {
    if (number[i] in matched) continue
    printf "error: a pattern of %s matches nothing. The files are:\n%s%s", package[i], listing, (paths > 100 ? "  and more\n" : "") > "/dev/stderr"
    stop(number[i], 0)
  }
}
