# Gives the planned files of $DESTDIR the owners and capabilities that the steps set. Reads the recipe's accounts,
# "path, user, uid, group, gid" for what is not all the builder's, what getcap printed, and the plan.

BEGIN { FS = OFS = "\t" }

FILENAME == ARGV[1] { declared[$1, $2]; if ($3 != "-") name_of[$1, $3] = $2; next }

FILENAME == ARGV[2] {
  user[$1] = account("user", $2, $3, ENVIRON["own_uid"])
  group[$1] = account("group", $4, $5, ENVIRON["own_gid"])
  next
}

# "./path cap_a,cap_b=ep cap_c+i", with "= " before the capabilities in an old release.
FILENAME == ARGV[3] {
  if (!match($0, /( [a-z0-9_,]*[=+-][eip=+-]*)+$/)) next
  granted = substr($0, RSTART + 1)
  sub(/^= /, "", granted)
  capabilities[substr($0, 2, RSTART - 2)] = granted
  next
}

# An artifact that names an owner for a folder of $DESTDIR wins.
($1 in user) && $6 == "root" && $7 == "root" {
  special = substr($2, 1, 1) + 0
  # The bit was meant for that owner, and would be root's.
  if (user[$1] == "" && special >= 4) special -= 4
  if (group[$1] == "" && special % 4 >= 2) special -= 2
  if (special != substr($2, 1, 1) + 0) note("early-traits", $1 OFS "disowned")
  $2 = special substr($2, 2)
  if (user[$1] != "") $6 = user[$1]
  if (group[$1] != "") $7 = group[$1]
}

$1 in capabilities { $8 = capabilities[$1] }

{ print }

# The name under which a machine will know the account, or "" for a person or a bare number, as archives bring them.
function account(class, name, id, own) {
  if (id == own || id == 0) return "root"
  if ((class, name) in declared) return name
  if ((class, id) in name_of) return name_of[class, id]
  return (id < 1000 || id == 65534) && name ~ /^[A-Za-z_][A-Za-z0-9_.-]*$/ ? name : ""
}
