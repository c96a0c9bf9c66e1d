# Prints its input with each ${NAME} replaced for which /in/arguments has a file. Any other is left to dpkg, make or a shell.
{
  rest = $0
  while (match(rest, /[$][{][A-Za-z_][A-Za-z0-9_]*[}]/)) {
    file = "/in/arguments/" substr(rest, RSTART + 2, RLENGTH - 3)
    printf "%s", substr(rest, 1, RSTART - 1)
    for (count = 0; (status = (getline line < file)) > 0; count++) printf "%s%s", count ? "\n" : "", line
    close(file)
    if (status < 0) printf "%s", substr(rest, RSTART, RLENGTH)
    rest = substr(rest, RSTART + RLENGTH)
  }
  print rest
}
