# Gives each file that needs one of another package the trait `sibling`. Reads "path, needed path" and the list.

FILENAME == ARGV[1] { needs[$1] = needs[$1] FS $2; next }

{
  lines[++count] = $0
  holder[path] = package
}

END {
  for (n = 1; n <= count; n++) {
    read_line(lines[n])
    for (i = split(needs[path], needed, FS); i > 1; i--) {
      trait = FS "sibling=" holder[needed[i]]
      if (holder[needed[i]] != "" && holder[needed[i]] != package "" && !index(traits FS, trait FS)) traits = traits trait
    }
    print_line()
  }
}
