# Chooses the files of an image. Reads dpkg's status, then every path of the root; prints the paths to keep, and writes
# the status of the packages that stay to the file named by `status`.
# Variables: wanted (a Depends field), own (package names, between spaces), merged (top folders that are links to /usr).

function real(path,    top) {
  top = path
  sub(/^\//, "", top)
  sub(/\/.*/, "", top)
  return index(merged, " " top " ") && path != "/" top ? "/usr" path : path
}

function bare(relation) {
  sub(/^[ \t]*/, "", relation)
  sub(/[ :(].*/, "", relation)
  return relation
}

function keep(name) {
  if (name in kept) return
  kept[name] = 1
  require(depends[name])
}

# Of each group of alternatives, the first that is installed under its own name or a provided one.
function require(field,    groups, choices, count, i, j, name) {
  count = split(field, groups, ",")
  for (i = 1; i <= count; i++) {
    for (j = 1; j <= split(groups[i], choices, "|"); j++) {
      name = bare(choices[j])
      if (!(name in stanza) && (name in provider)) name = provider[name]
      if (name in stanza) {
        keep(name)
        break
      }
    }
  }
}

function read_list(name, list,    path) {
  while ((getline path < list) > 0) {
    path = real(path)
    owned[path] = 1
    if (!(name in kept)) continue
    # Of a dependency's documents, only the copyright file: licences ask for it.
    if (index(own, " " name " ") || path !~ /^\/usr\/share\/(doc|man|info|locale|lintian|bug)\/./ || path ~ /^\/usr\/share\/doc\/[^\/]*(\/copyright)?$/) {
      needed[path] = 1
    }
  }
  close(list)
}

function choose(    i, name, base) {
  chosen = 1
  require(wanted)
  # Has /etc/os-release, by which scanners know the distro. What it depends on is only needed to install it.
  kept["base-files"] = 1
  for (i = split(own, names, " "); i > 0; i--) kept[names[i]] = 1
  for (i = 1; i <= packages; i++) {
    name = order[i]
    base = "/var/lib/dpkg/info/" name (name in same_on_each ? ":" architecture[name] : "")
    read_list(name, base ".list")
    if (name in kept) {
      printf "%s\n", stanza[name] > status
      needed[base ".list"] = needed[base ".md5sums"] = 1
    }
  }
  # Folders of dropped packages in which those that stay keep their state.
  split("/etc/alternatives /etc/systemd /etc/systemd/system /var/lib/dpkg /var/lib/dpkg/info", state, " ")
  for (i in state) needed[state[i]] = 1
}

FNR == NR {
  if ($1 == "Package:") order[++packages] = name = $2
  if ($0 != "") stanza[name] = stanza[name] $0 "\n"
  value = substr($0, length($1) + 2)
  if ($1 == "Depends:" || $1 == "Pre-Depends:") depends[name] = depends[name] "," value
  if ($1 == "Architecture:") architecture[name] = $2
  if ($0 == "Multi-Arch: same") same_on_each[name] = 1
  if ($1 == "Provides:") for (i = split(value, names, ","); i > 0; i--) provider[bare(names[i])] = name
  next
}

!chosen { choose() }

# A path that no package owns was made by a maintainer script. It stays if its folder does, caches and logs aside.
{
  parent = $0
  sub(/\/[^\/]*$/, "", parent)
  if (parent != "" && !(parent in printed)) next
  if (!($0 in needed) && parent != "") {
    if ($0 in owned) next
    if ($0 ~ /^\/(var\/(cache|log|tmp|lib\/dpkg)|tmp|run|usr\/share\/(man|info))\// || $0 ~ /^\/etc\/(.*-|\.pwd\.lock|hostname|hosts|resolv\.conf)$/) next
  }
  printed[$0] = 1
  print substr($0, 2)
}
