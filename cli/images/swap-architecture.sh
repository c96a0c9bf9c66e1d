#!/bin/sh
# swap-architecture.sh ROOT ARCHITECTURE: turns a minimal Debian of this machine into one for another processor, and runs none
# of that processor's programs. Every package is swapped for its twin. What their maintainer scripts wrote (accounts,
# alternatives, debconf's answers) is the same on every architecture, and stays.
set -eu
export LC_ALL=C
root=$1 architecture=$2
database=$root/var/lib/dpkg
work=$(mktemp -d)
mkdir "$work/partial"

apt_get() {
  apt-get -qy -o APT::Architecture="$architecture" -o APT::Architectures="$architecture" -o APT::Sandbox::User=root \
    -o Dir::State::status=/dev/null -o Dir::Cache::archives="$work" --no-install-recommends "$@"
}

apt_get update --error-on=any
# shellcheck disable=SC2016,SC2046
apt_get install --download-only $(dpkg-query --root="$root" --show --showformat='${Package}\n')

# What packages own goes, but for folders and the links that stand for them, such as /bin.
sort -u "$database"/info/*.list | while IFS= read -r path; do
  [ -d "$root$path" ] || printf '%s\0' "$root$path"
done | xargs -0 rm -f
find "$root/usr/lib/"*-linux-gnu* -depth -type d -empty -delete
find "$database/info" -type f ! -name format -delete
rm -f "$root/etc/ld.so.cache" "$root/var/cache/ldconfig/aux-cache" "$database/arch" "$database/status-old"

for package in "$work"/*.deb; do
  control=$package.control
  dpkg-deb --control "$package" "$control"
  name=$(sed -n 's/^Package: //p' "$control/control")
  if grep -qx 'Multi-Arch: same' "$control/control"; then name=$name:$architecture; fi
  dpkg-deb --fsys-tarfile "$package" |
    tar --extract --verbose --quoting-style=literal --keep-directory-symlink --directory="$root" |
    sed 's|^\./$|./.|; s|^\.||; s|/$||' >"$control/list"
  cat "$control/control"
  echo 'Status: install ok installed'
  if [ -s "$control/conffiles" ]; then
    echo 'Conffiles:'
    sed -n 's|^/||p' "$control/conffiles" | (cd "$root" && xargs -r md5sum) | sed -E 's|^(\w+)  (.*)| /\2 \1|'
  fi
  echo
  rm "$control/control"
  for file in "$control"/*; do mv "$file" "$database/info/$name.${file##*/}"; done
done >"$database/status"
