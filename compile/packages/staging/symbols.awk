# Adds to the file list the symbols that stripping saved, each in the package of its program. Reads "file<tab>its symbols"
# and the list.

FILENAME == ARGV[1] { symbols_of[$1] = $2; next }

{ print_line() }

(path in symbols_of) && !listed[symbols_of[path]]++ {
  path = symbols_of[path]
  kind = "file"
  mode = "0644"
  user = group = "root"
  role = "symbols"
  capabilities = same_as = "-"
  traits = ""
  do {
    print_line()
    sub(/\/[^\/]*$/, "", path)
    kind = "folder"
    mode = "0755"
  } while (path != "/usr/lib/debug" && !listed[package, path]++)
}
