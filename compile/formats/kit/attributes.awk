# Follows parts.awk, for a format that cannot carry the names of owners. The part `attributes` sets them, with attributes.sh.

user != "root" || group != "root" || capabilities != "-" {
  setid = mode ~ /^[67]/ ? "u+s,g+s" : mode ~ /^[45]/ ? "u+s" : mode ~ /^[23]/ ? "g+s" : ""
  call = "set_attributes " user ":" group " " quoted(setid) " " quoted(capabilities == "-" ? "" : capabilities)
  if (!((package, call) in number)) {
    calls[number[package, call] = ++call_count] = call
    caller[call_count] = package
  }
  paths[number[package, call], ++path_count[number[package, call]]] = path
}

END {
  for (i = 1; i <= call_count; i++) {
    package = caller[i]
    start("attributes", "attributes.sh")
    add("attributes", calls[i] " <<'END'")
    for (j = 1; j <= path_count[i]; j++) add("attributes", paths[i, j])
    add("attributes", "END")
  }
}
