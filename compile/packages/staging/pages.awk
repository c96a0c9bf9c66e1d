# Decides which manual and info pages are compressed, as every distro does, and which links must follow them. Reads
# "inode, path" for the files that have several names, and the plan, which it prints with the new names. Writes the
# lists for compress_pages in gather.sh.

BEGIN {
  FS = OFS = "\t"
  MANUALS = "^/usr(/local)?/share/man/"
  COMPRESSED = "[.](gz|bz2|xz|zst|lzma|Z|gif|png|jpe?g)$"
}

FILENAME == ARGV[1] { inode[$2] = $1; next }

{
  line[paths[++count] = $1] = $0
  origin[$1] = $4
  if ($9 == "l") targets[links[++link_count] = $1] = $10
  is_manual[$1] = $4 == "-" ? $1 ~ MANUALS : $5 == "manual"
  is_info = $4 == "-" && $1 ~ /^\/usr\/share\/info\/.*[.]info/
  if ($9 == "f" && $1 !~ COMPRESSED && (is_manual[$1] || is_info)) compress($1)
}

END {
  do {
    before = followers
    for (i = 1; i <= link_count; i++) if (!(links[i] in follows) && loses_target(links[i])) follow(links[i])
  } while (followers > before)
  for (i = 1; i <= count; i++) if (paths[i] in renamed) replace(paths[i] ".gz", paths[i])
  for (i = 1; i <= count; i++) {
    if (paths[i] in replaced) continue
    $0 = line[paths[i]]
    if ($9 == "f" && $4 == "-" && is_manual[$1] && ($1 in renamed)) $2 = "0644"
    if ($1 in follows) $10 = $10 ".gz"
    if ($1 in renamed) $1 = $1 ".gz"
    print
  }
}

# Of a page with several names, one is compressed, and the others are linked to that again.
function compress(path) {
  renamed[path]
  if (!(path in inode) || !names[inode[path]]++) note("pages", "." path)
  else note("page-links", "." path)
  if (path in inode) note("to-archive", "." path)
}

# A page that is not here is another package's, which has compressed it too.
function loses_target(link,    named) {
  named = named_by(link)
  if (named in line) return named in renamed
  return is_manual[link] && named ~ MANUALS && named ~ /[.][0-9n][a-z0-9]*$/ && named !~ COMPRESSED
}

function follow(link) {
  follows[link] = ++followers
  if (link !~ /[.]gz$/) renamed[link]
  note("page-links", "." link)
  note("to-archive", "." link)
}

# Where one tree has a page in both forms, the newly compressed one stays.
function replace(path, by) {
  if (!(path in line)) return
  if (origin[path] != origin[by]) refuse("taken", origin[origin[by] == "-" ? path : by], "two artifacts are installed as " path)
  replaced[path]
}
