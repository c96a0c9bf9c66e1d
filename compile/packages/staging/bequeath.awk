# Where the main package has nothing left but its licences and documents, gives those to a package that has a library, or
# else to the first, in that one's own folders. Writes the folders to copy to `bequests`.

BEGIN { main = ENVIRON["main"] }

{
  lines[++count] = $0
  listed[package, path]
}
package == main && role != "shared" && documents_in(path) == "" { has_more = 1 }
package != main && (heir == "" || has("public") && !heir_has_library) {
  heir = package
  heir_has_library = has("public")
}

END {
  for (n = 1; n <= count; n++) {
    read_line(lines[n])
    if (package != main || has_more || heir == "") print_line()
    else if (role != "shared") bequeath(documents_in(path))
  }
}

# The main package's folder of documents or licences that holds the path, if any.
function documents_in(path) {
  if (index(path "/", "/usr/share/doc/" main "/") == 1) return "/usr/share/doc/"
  return index(path "/", "/usr/share/licenses/" main "/") == 1 ? "/usr/share/licenses/" : ""
}

function bequeath(folder) {
  if (!copied[folder]++) note("bequests", "." folder main "\n." folder heir)
  package = heir
  path = folder heir substr(path, length(folder main) + 1)
  for (; path != "" && !((heir, path) in listed); path = parent_of(path)) {
    listed[heir, path]
    print_line()
    if (length(parent_of(path)) >= length(folder)) return
    read_line(heir FS path FS "folder" FS "0755" FS "root" FS "root" FS "-" FS "shared" FS "-" FS "-" FS "-")
  }
}
