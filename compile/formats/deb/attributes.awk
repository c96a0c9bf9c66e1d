# Prints postinst's calls of set_attributes, for the lines of the file list that need an account or a capability. A .deb
# can carry neither.

user != "root" || group != "root" || capabilities != "-" {
  setid = mode ~ /^[67]/ ? "u+s,g+s" : mode ~ /^[45]/ ? "u+s" : mode ~ /^[23]/ ? "g+s" : ""
  call = "set_attributes " user ":" group " " word(setid) " " word(capabilities == "-" ? "" : capabilities)
  # set_attributes would take a folder that lies in another for a part of that, and not give it the bit.
  key = origin OFS call OFS (setid != "" && kind == "folder" ? path : "")
  if (!(key in number)) calls[number[key] = ++count] = call
  paths[number[key], ++path_count[number[key]]] = path
}

END {
  for (i = 1; i <= count; i++) {
    print calls[i] " <<'END'"
    for (j = 1; j <= path_count[i]; j++) print paths[i, j]
    print "END"
  }
}

# Neither value can hold a quote.
function word(text) {
  return text ~ /^[^ =]+$/ ? text : "'" text "'"
}
