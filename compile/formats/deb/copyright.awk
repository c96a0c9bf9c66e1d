# Completes debian/copyright, which it reads after the file list, with the notices and the texts of the packaged licences:
# a sub-package may be installed without those files. Debian has the common licences once for all packages.

FILENAME == ARGV[1] && role == "license" && kind == "file" && path !~ /[.](gz|pdf|rtf|html?)$/ && ++files <= 20 {
  read_licence(ENVIRON["staged"] "/root" path)
}
FILENAME == ARGV[1] { next }

/^Copyright: / && notices != "" { $0 = "Copyright:" substr(notices, 2) }
/^ The text is / && texts != "" { $0 = substr(texts, 5) }
{ print }

function read_licence(file,    line, text, is_common, count) {
  while ((getline line < file) > 0 && ++count < 2000) {
    gsub(/[\001-\010\013-\037]|[ \t\r]+$/, "", line)
    if (line ~ /^[ \t]*(Apache License|GNU [A-Z ]* LICENSE|Mozilla Public License|CC0 1.0 Universal)|TERMS AND CONDITIONS/) is_common = 1
    if (!is_common && line ~ /^[ \t]*(Copyright|COPYRIGHT|\(c\)|©).*[12][09][0-9][0-9]/ && !noted[line]++) notices = notices "\n " trimmed(line)
    text = text "\n " (line ~ /^[.]*$/ ? "." line : line)
  }
  close(file)
  if (!is_common && text != "") texts = texts "\n ." text
}

function trimmed(text) {
  sub(/^[ \t]*(Copyright|COPYRIGHT)?:?[ \t]*(\([cC]\)|©)?[ \t]*/, "", text)
  return text
}
