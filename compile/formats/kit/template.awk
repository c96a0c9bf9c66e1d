# Completes a template with the parts in the folder $parts. See template.ts.

function exists(name,    file, line, found) {
  found = (getline line < (file = ENVIRON["parts"] "/" name)) >= 0
  close(file)
  return found
}

/^#<< / {
  wanted = 0
  for (i = 2; i <= NF; i++) wanted += exists($i)
  if (skipping || !wanted) skipping++
  next
}
$0 == "#>>" { if (skipping) skipping--; next }
skipping { next }
/^#== / {
  while ((getline line < (ENVIRON["parts"] "/" $2)) > 0) print line
  close(ENVIRON["parts"] "/" $2)
  next
}
{ print }
