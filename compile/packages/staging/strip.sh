# shellcheck shell=sh disable=SC2154
# Part of stage.sh, run in $root: strips programs and libraries unless $symbols is "keep", and with "split" saves their
# symbols in debug/. elf.awk has chosen them. Leaves "file<tab>its symbols" in $notes/symbols.

strip_programs() {
  : >"$notes/symbols"
  [ "$symbols" != keep ] || return 0

  # The tools refuse a file for another architecture, such as firmware, which is none of our business.
  if [ "$symbols" = split ]; then save_symbols; fi
  each unstripped "${prefix}strip" --remove-section=.comment --strip-unneeded 2>/dev/null || :
  each debug-links -n 2 "${prefix}objcopy"
  strip_archives
}

# Only those whose members are all machine code that these tools know: strip would leave the others out of the index.
# LTO's sections refer to the debug information, and so go with it.
strip_archives() {
  awk -F "$tab" 'FILENAME == ARGV[1] { kept[$1]; next }
    $2 == "f" && $1 ~ /\/lib[^\/]*[.]a$/ && $1 !~ /_g[.]a$/ && !($1 in kept) { print "." $1 }' "$notes/kept" "$notes/tree" |
    xargs -r -d '\n' grep -L __gnu_lto_slim >"$notes/with-code" || :
  # Some are linker scripts.
  each with-code grep -l '^!<arch>$' >"$notes/archives" || :
  [ -s "$notes/archives" ] || return 0
  each archives "${prefix}objdump" --file-headers 2>&1 | awk '
    /^In archive .*:$/ { known[archive = substr($0, 12, length($0) - 12)] = 1; next }
    /^architecture: UNKNOWN|not recognized|malformed|truncated|is ambiguous/ || /file format / && !/file format elf/ { known[archive] = 0 }
    END { for (archive in known) if (known[archive]) print archive }' >"$notes/known-archives"
  each known-archives "${prefix}strip" --strip-debug -D -R '.gnu.lto_*' -R '.gnu.debuglto_*' -N __gnu_lto_v1 || :
}

# objcopy takes one file at a time, so this alone costs processes for each program: one to save, and one to link.
save_symbols() {
  [ -s "$notes/to-save" ] || return 0
  each debug-folders mkdir -p
  each to-save -n 2 -P "$(nproc)" "${prefix}objcopy" --only-keep-debug --compress-debug-sections 2>/dev/null || :
  while IFS=$tab read -r file debug; do
    [ -s "$staged/debug$debug" ] || continue
    printf '%s\t%s\n' "$file" "$debug" >>"$notes/symbols"
    printf '%s\n' "--add-gnu-debuglink=$staged/debug$debug" ".$file"
  done <"$notes/wanted-symbols" >"$notes/debug-links"
  find "$staged/debug" -mindepth 1 -depth -empty -delete -o -type f -exec chmod 0644 {} +
}
