# Gives each line of the file list to its package. Reads the claims ("name, package or - for one named after each library,
# rank, link or library for those only, expression") and the list. Files, links and empty folders are claimed, by the
# lowest rank first, and the folders above them follow.

FILENAME == ARGV[1] {
  claim[++patterns] = $1
  claimant[patterns] = $2
  rank[patterns] = $3 + 0
  only[patterns] = $4
  if ($4 == "library") splits_libraries = 1
  expression[patterns] = $5
  next
}

{
  line[paths[++count] = path] = $0
  has_children[parent_of(path)]
}

END {
  for (n = 1; n <= count; n++) if (!(paths[n] in has_children)) assign(paths[n])
  for (i = 1; i <= patterns; i++) {
    if (!(claim[i] in matched))
      refuse("idle", claim[i], "the files are:" listing (leaves > 100 ? "\n  and more" : ""))
  }
}

function assign(leaf,    taker) {
  read_line(line[leaf])
  if (++leaves <= 100) listing = listing "\n  " path
  taker = taker_among(0)
  if (taker == "") taker = taker_among(1)
  if (taker == "-") taker = value("library")
  # No convention parts a package from its licence.
  if (taker == "" && role != "license" && path !~ /^\/usr\/share\/doc\/[^\/]*\/(copyright|changelog[.]Debian|COPYING|LICEN[CS]E|NOTICE)[^\/]*$/)
    taker = taker_among(2)
  if (taker == "") taker = package
  for (; leaf != "" && !printed[taker, leaf]++; leaf = parent_of(leaf)) {
    read_line(line[leaf])
    package = taker
    print_line()
  }
}

# A linker script too, where "dev" does not require the main package.
function stands_for_library() {
  return kind == "link" || splits_libraries && kind == "file" && !has("elf")
}

function taker_among(wanted,    i, found) {
  for (i = 1; i <= patterns; i++) {
    if (rank[i] != wanted || only[i] == "link" && !stands_for_library() || only[i] == "library" && !has("library") || path !~ expression[i]) continue
    if (found != "" && found != claimant[i]) refuse("contested", claim[i], "both " found " and " claimant[i] " take " path)
    found = claimant[i]
    matched[claim[i]]
  }
  return found
}
