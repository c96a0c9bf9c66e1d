# Prints the control file of a -dbgsym package. Reads its tree ("type, size, path"), and then its package's control file.

FILENAME != ARGV[2] {
  # As dpkg-gencontrol counts.
  size += $1 == "f" || $1 == "l" ? int(($2 + 1023) / 1024) : 1
  if ($3 ~ /[.]build-id\/..\/.*[.]debug$/) {
    id = $3
    gsub(/.*[.]build-id|\/|[.]debug$/, "", id)
    ids = ids " " id
  }
  next
}

match($0, /^[A-Za-z-]+: /) { field[substr($0, 1, RLENGTH - 2)] = substr($0, RLENGTH + 1) }

END {
  name = field["Package"]
  print "Package: " name "-dbgsym"
  print "Source: " ("Source" in field ? field["Source"] : name)
  print "Version: " field["Version"]
  print "Auto-Built-Package: debug-symbols"
  print "Architecture: " field["Architecture"]
  print "Maintainer: " field["Maintainer"]
  print "Installed-Size: " size
  print "Depends: " name " (= " field["Version"] ")"
  print "Section: debug\nPriority: optional"
  if (field["Multi-Arch"] == "same") print "Multi-Arch: same"
  print "Description: debug symbols for " name
  if (ids != "") print "Build-Ids:" ids
}
