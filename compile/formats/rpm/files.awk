# Prints %files. Reads a line of attributes for each artifact, the stage's index, and "type<tab>path" for the whole tree.

BEGIN {
  FS = "\t"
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
  print "%defattr(-,root,root,-)"
}

function pattern(path,    i, char, result) {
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
  owners[FNR] = $1
  marks[FNR] = $2
  capabilities[FNR] = $3
  next
}

# Several artifacts may share a folder. The last that names an owner decides.
FILENAME == ARGV[2] {
  if (!($2 in artifact) || owners[$1] != "") artifact[$2] = $1
  next
}

$2 in artifact {
  number = artifact[$2]
  line = owners[number]
  if ($1 == "d") line = line "%dir "
  # By itself rpm marks what is in the folders for documents, but not in that for licences.
  else line = line (number == 0 && $2 ~ /^\/usr\/share\/licenses\// ? "%license " : marks[number])
  if ($1 == "f") line = line capabilities[number] ($2 ~ /^\/etc\// ? "%config(noreplace) " : "")
  print line pattern($2)
}
