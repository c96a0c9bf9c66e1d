# Follows kit/parts.awk, with the parts that only an rpm has.

has("ldconfig") && !started[package, "loader"]++ { add("loader", "if command -v ldconfig >/dev/null; then ldconfig; fi") }

# rpm can put neither a link in place of a folder nor the reverse. Only Lua can run before it looks.
path in relinked {
  start("relink", "relink.lua")
  add("relink", (kind == "link" ? "move_folder" : "remove_link") "([==[" path "]==])")
  if (kind != "link") next
  start("relinked", "relink.sh")
  add("relinked", "clear_moved " quoted(package) " " quoted(path))
  start("hide", "relink.sh")
  add("hide", "hide_link " quoted(path))
  start("restore", "relink.sh")
  add("restore", "restore_link " quoted(path) " " quoted(target))
}
