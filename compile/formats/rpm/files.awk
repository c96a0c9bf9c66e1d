# Writes the %files of each package in the file list to NAME.files, and those of its symbols to NAME.symbols. Reads the
# packages' names, the recipe's accounts, and the list.

BEGIN {
  marks["doc"] = "%doc "
  marks["license"] = "%license "
  marks["config"] = "%config(noreplace) "
  # rpm has changed its quoting and the number of times that it expands macros, but every version reads a bracket
  # expression alike. A brace and a backslash cannot stand even there, so theirs name every other character.
  glob[" "] = "[[:blank:]]"
  glob["\""] = "[\\\"]"
  glob["'"] = "[\\']"
  glob["%"] = "[%]"
  glob["*"] = "[*]"
  glob["?"] = "[?]"
  glob["["] = "[[]"
  glob["{"] = "[^[:blank:]!-z|-~]"
  glob["\\"] = "[^]-~[:blank:]!-[]"
}

function pattern(    i, char, result) {
  if (path !~ /[^A-Za-z0-9_.\/+-]/) return path
  for (i = 1; i <= length(path); i++) {
    char = substr(path, i, 1)
    result = result (char in glob ? glob[char] : char)
  }
  # Before 4.19, a link that leads nowhere is found only by a pattern in its own name.
  if (result != path && char ~ /[A-Za-z0-9]/) result = substr(result, 1, length(result) - 1) "[" char "]"
  return result
}

FILENAME == ARGV[1] {
  print "%defattr(-,root,root,-)" > ($0 ".files")
  print "%defattr(-,root,root,-)" > ($0 ".symbols")
  next
}

FILENAME == ARGV[2] { name_of[$1, $3 + 0] = $2; next }

function named(class, owner) {
  return owner ~ /^[0-9]+$/ ? name_of[class, owner + 0] : owner
}

role != "shared" && role != "outside" {
  line = user == "root" && group == "root" ? "" : "%attr(-," named("user", user) "," named("group", group) ") "
  line = line (kind == "folder" ? "%dir " : marks[role]) (capabilities == "-" ? "" : "%caps(" capabilities ") ")
  print line pattern() > (package (role == "symbols" ? ".symbols" : ".files"))
}
