# Reads the staged tree and then what readelf says of its programs, and writes the lists for strip.sh.

BEGIN {
  FS = OFS = "\t"
  notes = ENVIRON["notes"]
  debug_root = ENVIRON["staged"] "/debug"
}

FILENAME == ARGV[1] { inode[$1] = $5; next }

/^File: / {
  finish_file()
  path = substr($0, length("File: .") + 1)
  is_loadable = has_symbols = is_dynamic = 0
  id = ""
  next
}
/^ +Type: +(EXEC|DYN) / { is_loadable = 1 }
/ [.]symtab |debug_info/ { has_symbols = 1 }
/ [.]dynamic / { is_dynamic = 1 }
id == "" && sub(/.*Build ID: /, "") && /^[0-9a-f]+$/ { id = $0 }

END { finish_file() }

function finish_file(    debug, folder) {
  if (!is_loadable || !(path in inode)) return
  if (is_dynamic) print path > (notes "/linked")
  if (!has_symbols || stripped[inode[path]]++) return
  print "." path > (notes "/unstripped")
  debug = "/usr/lib/debug" (id == "" ? path : "/.build-id/" substr(id, 1, 2) "/" substr(id, 3)) ".debug"
  print path, debug > (notes "/wanted-symbols")
  # Copies of a program have one build id.
  if (saved[debug]++) return
  print "." path "\n" debug_root debug > (notes "/to-save")
  folder = debug_root debug
  sub(/\/[^\/]*$/, "", folder)
  print folder > (notes "/debug-folders")
}
