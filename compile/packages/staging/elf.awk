# Reads the staged tree and then what readelf says of its programs, and writes the lists for strip.sh.

BEGIN {
  FS = OFS = "\t"
  notes = ENVIRON["notes"]
  debug_root = ENVIRON["staged"] "/debug"
}

FILENAME == ARGV[1] { inode[$1] = $5; size[$1] = $6; next }

/^File: / {
  finish_file()
  path = substr($0, length("File: .") + 1)
  is_loadable = has_symbols = is_dynamic = table_start = sections = image_end = 0
  id = ""
  next
}
/^ +Type: +(EXEC|DYN) / { is_loadable = 1 }
/^ +Start of section headers:/ { table_start = number_in($0) }
/^ +Size of section headers:/ { entry_size = number_in($0) }
/^ +\[ *[0-9]+\] / { add_section() }
/ [.]symtab |debug_info/ { has_symbols = 1 }
/ [.]dynamic / { is_dynamic = 1 }
id == "" && sub(/.*Build ID: /, "") && /^[0-9a-f]+$/ { id = $0 }

END { finish_file() }

function number_in(text) {
  sub(/^[^0-9]*/, "", text)
  return text + 0
}

function from_hex(digits,    i, value) {
  for (i = 1; i <= length(digits); i++) value = value * 16 + index("123456789abcdef", substr(digits, i, 1))
  return value
}

# "[number] name type address offset size …", of which only the address has a fixed length.
function add_section(    words, count, i, end) {
  sections++
  count = split($0, words, " ")
  for (i = 3; i < count; i++) if (words[i] ~ /^[0-9a-f]+$/ && length(words[i]) % 8 == 0 && words[i + 1] ~ /^[0-9a-f]+$/) break
  end = from_hex(words[i + 1]) + from_hex(words[i + 2])
  if (words[i - 1] != "NOBITS" && end > image_end) image_end = end
}

function finish_file(    debug, folder) {
  if (!is_loadable || !(path in inode)) return
  if (is_dynamic) print path > (notes "/linked")
  if (!has_symbols || stripped[inode[path]]++) return
  # As bundlers append an application to its runtime.
  if (size[path] + 0 > image_end && size[path] + 0 > table_start + sections * entry_size) {
    print "note: " path " is not stripped, as that would cut off the data at its end" > "/dev/stderr"
    return
  }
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
