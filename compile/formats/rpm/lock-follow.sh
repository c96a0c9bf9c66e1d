# shellcheck shell=sh disable=SC2154,SC2034
# Makes the packages of a lock all that the manager knows, beside what the other recipes of a repository built.
. "$here/pool.sh"
. "$here/download.sh"

repositories=$work/locked
mkdir "$repositories" "$pool/repodata"
printf '%s\n' '[tinsmith-lock]' name=lock "baseurl=file://$pool" gpgcheck=0 repo_gpgcheck=0 module_hotfixes=1 >"$repositories/lock.repo"
cp "$configs"/tinsmith-local.repo "$repositories" 2>/dev/null || :

# ( ) and ' stand for the < > and " of XML, and become control characters until the values are escaped.
marked() {
  tr "()'" '\001\002\003'
}

# The format in which rpm prints one kind of relation.
relations() {
  printf "(rpm:%s)\n[(rpm:entry name='%%{%sNAME}' flags='%%{%sFLAGS:depflags}' ver='%%{%sVERSION}'/)\n](/rpm:%s)\n" \
    "$1" "$2" "$2" "$2" "$1"
}

# describe LIST: prints its packages as createrepo would, which is not there to be asked.
describe() {
  format=$({
    echo "(name)%{NAME}(/name)(arch)%{ARCH}(/arch)(version epoch='%{EPOCHNUM}' ver='%{VERSION}' rel='%{RELEASE}'/)(format)"
    relations provides PROVIDE && relations requires REQUIRE && relations conflicts CONFLICT && relations obsoletes OBSOLETE
    printf '%s\n' '[(file)%{FILENAMES}(/file)' '](/format)(/package)'
  } | marked)
  while read -r name hash _; do
    echo "(package type='rpm')(checksum type='sha256' pkgid='YES')$hash(/checksum)(location href='$name.rpm'/)" | marked
    # An older dnf takes the size for a part of the checksum.
    echo "(size package='$(wc -c <"$pool/$name.rpm")'/)" | marked
    rpm --query --package --nosignature --queryformat "$format\n" "$pool/$name.rpm"
  done <"$1" | sed 's/&/\&amp;/g; s/</\&lt;/g; s/>/\&gt;/g; s/"/\&quot;/g' | tr '\001\002\003' '<>"' |
    sed -E '/^<rpm:entry /!b; / name="rpmlib\(/d; s/ flags="" ver=""//; s/ ver="([0-9]+):/ epoch="\1" ver="/
      s/ flags="="/ flags="EQ"/; s/ flags="&lt;="/ flags="LE"/; s/ flags="&gt;="/ flags="GE"/
      s/ flags="&lt;"/ flags="LT"/; s/ flags="&gt;"/ flags="GT"/'
}

# offer LIST: adds its packages to those that the manager knows.
offer() {
  [ ! -e "$work/offered-${1##*/}" ] || return 0
  fill_pool "$1" .rpm
  describe "$1" >"$work/offered-${1##*/}"
  {
    echo '<metadata xmlns="http://linux.duke.edu/metadata/common" xmlns:rpm="http://linux.duke.edu/metadata/rpm">'
    cat "$work"/offered-*
    echo '</metadata>'
  } >"$pool/repodata/primary.xml"
  printf '<repomd xmlns="http://linux.duke.edu/metadata/repo"><data type="primary"><checksum type="sha256">%s</checksum><location href="repodata/primary.xml"/></data></repomd>\n' \
    "$(sha256sum <"$pool/repodata/primary.xml" | cut -c 1-64)" >"$pool/repodata/repomd.xml"
  forget_repository tinsmith-lock
}

install_online() {
  case $manager in */tdnf)
    # It gets a worker its dnf, and that takes the whole pool.
    fill_pool "$here/pool" .rpm
    [ ! -s "$here/pool" ] || upgrade "$pool"/*.rpm || fail unsatisfiable
    return
    ;;
  esac
  offer "$here/pool"
  if [ -s "$here/spares" ]; then
    (run_manager install "$@") && return
    offer "$here/spares"
  fi
  run_manager install "$@"
}
