#!/bin/sh
# pack.sh TREE NAME IMAGE_NAME: makes the system extension $out/IMAGE_NAME.raw. Changes TREE.
set -eu
. "${0%/*}/prelude.sh"
export LC_ALL=C
umask 022
name=$2 image_name=$3
cd "$1"

mkdir -p usr/lib/extension-release.d
cp "$here/extension-release" "usr/lib/extension-release.d/extension-release.$name"
# systemd looks for the release file under the name of the image.
[ "$image_name" = "$name" ] || ln -s "extension-release.$name" "usr/lib/extension-release.d/extension-release.$image_name"

# An extension has no /etc: its files wait in /usr/share, and are copied when it is merged.
rm -rf etc/systemd
if [ -d etc ] && [ -n "$(ls -A etc)" ]; then
  mkdir -p "usr/share/$name" usr/lib/tmpfiles.d
  find etc -mindepth 1 -maxdepth 1 | sort | sed 's/["\\]/\\&/g; s/%/%%/g' | while IFS= read -r item; do
    printf 'C+ "/%s" - - - - /usr/share/%s/%s\n' "$item" "$name" "$item"
  done >"usr/lib/tmpfiles.d/10-$name.conf"
  mv etc "usr/share/$name/etc"
fi

# Nor can it enable a service. This starts each as soon as it is merged.
for unit in usr/lib/systemd/system/*.service; do
  unit=${unit##*/}
  case $unit in *@* | '*.service') continue ;; esac
  mkdir -p usr/lib/systemd/system/multi-user.target.d
  printf '[Unit]\nUpholds=%s\n' "$unit" >"usr/lib/systemd/system/multi-user.target.d/10-$name-${unit%.service}.conf"
done

find . -mindepth 1 -maxdepth 1 ! -name usr ! -name opt -printf 'note: systemd merges only /usr and /opt, so /%P is left out\n' -exec rm -rf {} +
# Every file becomes root's, which a setuid bit for another owner did not mean.
find . -type f \( -perm -4000 ! -user 0 -o -perm -2000 ! -group 0 \) -exec chmod a-s {} +
chmod 0755 .
uuid=$(printf %s "$image_name" | md5sum | sed -E 's/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/\1-\2-\3-\4-\5/')
time=$SOURCE_DATE_EPOCH
# Given that variable, mkfs.erofs would only clamp times.
unset SOURCE_DATE_EPOCH
mkfs.erofs --quiet -zlz4hc --all-root -T "$time" -U "$uuid" "$out/$image_name.raw" .
