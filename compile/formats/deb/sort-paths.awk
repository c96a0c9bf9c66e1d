# Writes to $notes, from one package's lines of the file list, the lists and the control files that pack.sh needs.

function add(list, line) {
  print line > (ENVIRON["notes"] "/" list)
}

{ add(role == "symbols" ? "symbols" : "files", "." path) }
role == "config" { add("conffiles", path); add("unsummed", substr(path, 2)) }
(user != "root" || group != "root" || capabilities != "-") && mode ~ /^[2-7]/ { add("set-id", "." path) }
capabilities != "-" && !capable++ { add("depends", "libcap2-bin") }
has("ldconfig") || has("public") && has("soname") { add("triggers", "activate-noawait ldconfig") }

has("public") && (soname = shlibs_name(value("soname"))) != "" {
  upstream = ENVIRON["version"]
  sub(/-[^-]*$/, "", upstream)
  add("shlibs", soname " " package " (>= " upstream ")")
}
