# Finds where each link, library and interpreter will be found once the packages are installed, and prints that as traits.
# Reads the plan, what examine.sh learnt of the worker, and the lists `libraries` and `scripts`. Writes `uses`.

BEGIN {
  FS = OFS = "\t"
  STANDARD = "^(/usr)?/lib(" ENVIRON["library_folders"] ")?(/glibc-hwcaps/[^/]*)?$"
  PROGRAMS = "^(/usr(/local)?)?/(s?bin|games)$"
  while ((getline line < (ENVIRON["notes"] "/searched")) > 0) add_searched(line)
}

FILENAME == ARGV[1] {
  kind[paths[++path_count] = $1] = $9
  if ($9 == "l") targets[$1] = $10
  next
}

FILENAME == ARGV[2] {
  if ($1 == "searched") add_searched($2)
  else if ($1 == "library") known_to_loader[$2]
  # The build folder and $DESTDIR, which lies beside it, are on no other machine.
  else if (index($2 "/", "/." ENVIRON["build"] "/") != 1 && $2 !~ /\/tinsmith-destdir(\/|$)/) on_worker[substr($2, 3)]
  next
}

FILENAME == ARGV[3] { linking[dynamic[++dynamic_count] = $1] = $0; soname[$1] = $2; next }

{ scripts[++script_count] = $0 }

END {
  for (n = 1; n <= path_count; n++) if (kind[paths[n]] != "d") survey(paths[n], packaged(paths[n]))
  for (n = 1; n <= path_count; n++) if (kind[paths[n]] != "d") describe(paths[n], packaged(paths[n]))
  for (n = 1; n <= dynamic_count; n++) link_dynamically(linking[dynamic[n]])
  for (n = 1; n <= script_count; n++) interpret(scripts[n])
}

function add_searched(line) {
  sub(/[ \t]*(#.*)?$/, "", line)
  if (line ~ /^\//) searched[merged(walked("", line))]
}

function is_public(folder) {
  return folder ~ STANDARD || (merged(folder) in searched)
}

function merged(path) {
  return path ~ /^\/(s?bin|lib(32|64|x32)?)(\/|$)/ ? "/usr" path : path
}

# The planned path to which this one leads, through links and a merged /usr, or "".
function packaged(path,    hops) {
  for (hops = 0; hops < 40; hops++) {
    if (!(path in kind)) path = walked("", path)
    if (!(path in kind)) path = merged(path) != path ? merged(path) : merged(substr(path, 5)) == path ? substr(path, 5) : ""
    if (!(path in kind)) return ""
    if (!(path in targets)) return path
    path = named_by(path)
  }
  return ""
}

function use(path, needed) {
  note("uses", path OFS needed)
}

# Notes under which names the loader and the shell can find a file.
function survey(path, file,    name) {
  name = base_of(path)
  if (parent_of(path) ~ PROGRAMS || path ~ /^\/usr\/libexec\/[^\/]*(\/[^\/]*)?$/) is_command[file]
  if (!(file in linking) || name !~ /[.]so([.]|$)/) return
  if (!is_public(parent_of(path))) {
    elsewhere[name] = elsewhere[soname[file]] = file
    return
  }
  offered[name] = offered[soname[file]] = file
  # Of several folders, a standard one counts.
  if (offered_in[file] !~ STANDARD) offered_in[file] = parent_of(path)
}

function describe(path, file,    name) {
  name = base_of(path)
  if (file == "" && !(named_by(path) in on_worker) && named_by(path) != "") print path, "dangling=" named_by(path)
  if (path != file && (file in linking) && name ~ /^lib.*[.]so/) use(path, file)
  if (path == file && (file in is_command)) print path, "command"
  if (!(file in offered_in)) return
  if (offered_in[file] ~ STANDARD && package_for(soname[file]) != "" && (path == file || name == soname[file] || name ~ /[.]so[.]/))
    print path, "library=" package_for(soname[file])
  if (path != file) return
  print path, "public"
  # The loader searches the standard folders by itself, but only ldconfig makes the link that has the soname.
  if (offered_in[file] !~ STANDARD || soname[file] != "" && packaged(offered_in[file] "/" soname[file]) == "") print path, "ldconfig"
}

# As Debian Policy 8.1 names it: libfoo1, libfoo2-1, libfoo-1.2. A soname without a version gives none.
function package_for(name) {
  if (name !~ /^[A-Za-z0-9][A-Za-z0-9_.+-]*$/ || name !~ /[.]so[.][0-9]|-[0-9].*[.]so$/) return ""
  sub(/[0-9][.]so[.]/, "&-", name)
  sub(/[.]so([.]|$)/, "", name)
  gsub(/_/, "-", name)
  return tolower(name)
}

function link_dynamically(line,    field, count, i) {
  count = split(line, field, FS)
  for (i = 4; i <= count; i++) if (!found_by_rpath(field[1], field[3], field[i])) find_library(field[1], field[i])
}

function found_by_rpath(path, rpath, name,    folders, i, folder, file) {
  split(rpath, folders, ":")
  for (i = 1; i in folders; i++) {
    folder = searched_by(path, folders[i])
    file = packaged(folder "/" name)
    if (file == "" && !((folder "/" name) in on_worker)) continue
    if (file != "") use(path, file)
    if (!is_public(folder) && !(file in offered_in)) print path, "private=" name
    return 1
  }
  return 0
}

# A file that is private itself may get its search path from a wrapper, or from the program that loads it.
function find_library(path, name,    is_exposed) {
  is_exposed = parent_of(path) ~ PROGRAMS || (path in offered_in)
  if (name in offered) {
    use(path, offered[name])
  } else if ((name in elsewhere) && !(is_exposed && (name in known_to_loader))) {
    use(path, elsewhere[name])
    print path, "private=" name
    if (parent_of(path) ~ PROGRAMS) print path, "unreachable=" name
  }
}

function interpret(line,    field, file) {
  split(line, field, FS)
  if (field[3] ~ /^\//) field[2] = field[3]
  if (field[2] ~ /^\// && (file = packaged(field[2])) != "") use(field[1], file)
  else print field[1], "interpreter=" field[2]
  if (field[3] ~ /^(\/|$)/) return
  if ((file = packaged("/usr/bin/" field[3])) != "") use(field[1], file)
  else print field[1], "searched=" field[3]
}
