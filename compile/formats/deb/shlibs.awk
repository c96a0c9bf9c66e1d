# A soname as a shlibs file spells it: "libfoo.so.1" and "libfoo-1.so" are both "libfoo 1". Without a version, "".
function shlibs_name(soname,    at) {
  if (soname !~ /.[.]so[.].|.-[0-9].*[.]so$/) return ""
  if (sub(/[.]so[.]/, " ", soname)) return soname
  sub(/[.]so$/, "", soname)
  for (at = length(soname); substr(soname, at, 2) !~ /^-[0-9]/; at--) continue
  return substr(soname, 1, at - 1) " " substr(soname, at + 1)
}
