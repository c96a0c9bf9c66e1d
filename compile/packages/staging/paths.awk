# What the awk programs of staging share. `targets` has those of the planned links, by path.

# See refuse in stage.sh.
function refuse(failure, culprit, details) {
  print failure " " culprit "\n" details > (ENVIRON["notes"] "/refusal")
  refused = 1
  exit 1
}

function note(list, line) {
  print line > (ENVIRON["notes"] "/" list)
}

function parent_of(path) {
  sub(/\/[^\/]*$/, "", path)
  return path
}

function base_of(path) {
  sub(/.*\//, "", path)
  return path
}

# The path that a link names once it is installed, with the links among its folders followed. It may be a link again.
function named_by(link) {
  return walked(parent_of(link), targets[link])
}

# The folder that an entry of a program's search path means.
function searched_by(program, entry) {
  return sub(/^[$](ORIGIN|[{]ORIGIN[}])/, ".", entry) ? walked(parent_of(program), entry) : walked("/.", entry)
}

function walked(reached, rest,    part, hops) {
  if (rest ~ /^\//) reached = ""
  sub(/\/+$/, "", rest)
  while (rest != "") {
    part = rest
    sub(/\/.*/, "", part)
    rest = substr(rest, length(part) + 2)
    if (part == "..") reached = parent_of(reached)
    else if (part != "" && part != ".") reached = reached "/" part
    if (rest == "" || !(reached in targets) || ++hops > 40) continue
    rest = targets[reached] "/" rest
    reached = rest ~ /^\// ? "" : parent_of(reached)
  }
  return reached
}
