# Decides where each file goes and with what mode, before any is copied. Reads the entries, their matches, and the survey
# of $DESTDIR and of each match. Prints "path, mode, is the mode the recipe's, origin, role, user, group, capabilities,
# type, target", and writes the lists for gather.sh.

BEGIN {
  FS = OFS = "\t"
  notes = ENVIRON["notes"]
  printf "" > (notes "/actions")
  # $DESTDIR, and the folders that are only needed to hold something.
  attributes["-"] = "plain" OFS "root" OFS "root" OFS "-"
  origin = "-"
  current = -1
}

FILENAME == ARGV[1] {
  entries[++entry_count] = $1
  role[$1] = $2
  given_mode[$1] = $3
  attributes[$1] = $2 OFS $4 OFS $5 OFS $6
  has_owner[$1] = $4 != "root" || $5 != "root"
  from[$1] = $7
  to[$1] = $8
  name[$1] = $9
  next
}

FILENAME == ARGV[2] {
  origin_of[++match_count] = $1
  source_of[match_count] = $2
  follows[match_count] = $3 != ""
  matches[$1]++
  next
}

$1 == "odd" { refuse("odd_name", origin, "a name below " (current ? source_of[current] : "DESTDIR") " holds a tab or a line break") }
$3 == "" && ++current { start_match($1) }
{
  path = top ($3 == "" ? "" : "/" $3)
  bits = substr("000" $2, length($2))
  place(path, $1, $1 == "l" ? "0777" : current ? default_mode($1, bits) : bits, $3 == "")
  if ($1 == "l") targets[path] = $4
  if ($1 == "l" && $3 == "") named_links[current] = path
}

END {
  if (refused) exit 1
  add_entries_before("")
  for (i = 1; i <= path_count; i++) {
    path = paths[i]
    print path, mode[path], given_mode[brought_by[path]] ~ /[0-7]/, brought_by[path], attributes[brought_by[path]],
      kind[path], (path in targets) ? targets[path] : "-"
  }
  for (i = 1; i <= match_count; i++) {
    if ((i in named_links) && !(named_by(named_links[i]) in kind)) note("dangling", i OFS role[origin_of[i]] OFS source_of[i])
  }
}
# Without doubled slashes, a slash at the end, and ".". The root is "".
function normal(path) {
  path = path "/"
  while (gsub(/\/[.]?\//, "/", path)) continue
  return substr(path, 1, length(path) - 1)
}

function is_executable(bits) {
  return bits ~ /^..*[1357]/
}

# The entries that copy nothing, up to the one named.
function add_entries_before(last) {
  while (++entries_done <= entry_count && (origin = entries[entries_done]) != last) {
    if (role[origin] == "folder") {
      make_folder(normal(to[origin]))
      place(normal(to[origin]), "d", "0755", 1)
    } else if (role[origin] == "link") {
      make_folder(parent_of(to[origin]))
      place(to[origin], "l", "0777", 1)
      targets[to[origin]] = from[origin]
      note("actions", "link" OFS "-" OFS from[origin] OFS to[origin])
    }
  }
}

# Sets top, which is where the next match goes, and notes how to copy it there.
function start_match(type,    source, page, option) {
  if (origin != origin_of[current]) add_entries_before(origin_of[current])
  source = source_of[current]
  top = to[origin] (name[origin] == "/" ? "" : "/" name[origin])
  top = normal(name[origin] == "/" || matches[origin] > 1 ? top "/" base_of(source) : top)
  page = base_of(top)
  sub(/[.]gz$/, "", page)
  if (role[origin] == "manual" && type != "d" && parent_of(top) == "/usr/share/man" && sub(/.*[.]/, "", page))
    top = "/usr/share/man/man" substr(page, 1, 1) "/" base_of(top)
  make_folder(parent_of(top))
  option = follows[current] ? "-H" : "-P"
  if (base_of(top) == base_of(source)) copy_into(parent_of(top) "/", option, source, type)
  else note("actions", "as" OFS option OFS source OFS (top == "" ? "/" : top))
}

# One cp takes all that goes to a folder with the same attributes. It keeps hard links, whose names cannot differ in those.
# But it refuses to copy a folder twice, as two entries may ask.
function copy_into(folder, option, source, type,    key) {
  key = folder OFS option OFS given_mode[origin] OFS attributes[origin] OFS (type == "d" ? origin : "")
  if (!(key in batch)) note("actions", "into" OFS option OFS (batch[key] = "copy." ++batch_count) OFS folder)
  if (open_batch != (notes "/" batch[key])) close(open_batch)
  open_batch = notes "/" batch[key]
  print source >> open_batch
}

function default_mode(type, bits) {
  if (role[origin] == "program") return "0755"
  if (role[origin] == "manual" || role[origin] == "license") return type == "d" ? "0755" : "0644"
  if (role[origin] != "config") return type == "d" || is_executable(bits) ? "0755" : "0644"
  # A configuration file may be private on purpose: only its owner may write it, and no bit is set-id.
  return substr(bits, 1, 1) % 2 "" 6 + substr(bits, 2, 1) % 2 "" unwritable(substr(bits, 3, 1)) unwritable(substr(bits, 4, 1))
}

function unwritable(digit) {
  return digit - int(digit / 2) % 2 * 2
}

# Folders may merge. The first gives the mode, unless the recipe does; the last that names an owner gives that.
function place(path, type, bits, is_top) {
  if (path == "") return
  if (!(path in kind)) {
    paths[++path_count] = path
    kind[path] = type
    mode[path] = bits
    brought_by[path] = origin
  } else if (type != "d" || kind[path] != "d") {
    refuse("taken", origin, "two artifacts are installed as " path)
  } else if (brought_by[path] == "-" || has_owner[origin]) {
    brought_by[path] = origin
  }
  if (is_top && type != "l" && given_mode[origin] ~ /[0-7]/) mode[path] = given_mode[origin]
}

function make_folder(path) {
  if (path == "" || (path in made)) return
  if ((path in kind) && kind[path] != "d")
    refuse("taken", origin, path " is needed as a folder, and another artifact is a file or link there")
  make_folder(parent_of(path))
  made[path]
  note("make-folders", "." path)
  if (path in kind) return
  place(path, "d", "0755", 0)
  brought_by[path] = "-"
}
