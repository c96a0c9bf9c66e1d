# Follows kit/parts.awk and kit/attributes.awk, with the parts that only a deb has.

# dpkg would keep a link where a folder is to be, and a folder where a link is to be.
path in relinked {
  start("relink", "relink.sh")
  if (kind == "link") add("relink", "dpkg-maintscript-helper dir_to_symlink " quoted(path) " " quoted(target) " -- \"$@\"")
  else if (kind == "file") add("relink", "folder_to_file " quoted(path))
  else add("relink", "link_to_folder " quoted(path) " \"$@\"")
}
