# Says in a few lines what each package of the file list holds.

BEGIN { MOST_PLACES = 10; MOST_NAMES = 3 }

package != current { report(); current = package "" }

kind != "folder" && role != "symbols" && role != "outside" {
  if (!match(path, /^\/(usr\/share\/[^\/]+|(usr\/)?lib\/[^\/]*-linux-[^\/]*|(usr|var|opt)\/[^\/]+|[^\/]+)\//)) RLENGTH = 1
  place = substr(path, 1, RLENGTH)
  if (!(place in held)) places[++place_count] = place
  if (++held[place] <= MOST_NAMES) names[place] = names[place] (held[place] > 1 ? ", " : "") substr(path, RLENGTH + 1)
  files++
}

END { report() }

function more(count, most, unit) {
  return count > most ? " and " count - most " more" unit : ""
}

function report(    i) {
  if (files) print current " holds " files (files == 1 ? " file:" : " files:")
  for (i = 1; i <= place_count && i <= MOST_PLACES; i++) print "  " places[i] "  " names[places[i]] more(held[places[i]], MOST_NAMES)
  if (place_count > MOST_PLACES) print " " more(place_count, MOST_PLACES, " folders")
  files = place_count = 0
  split("", held)
  split("", names)
}
