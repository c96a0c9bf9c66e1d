#!/bin/sh
# Adds to the repository of repositories.sh what a system needs to boot and to install rpms: Debian's own files.
set -eu
cd /tmp
mkdir -p tree/etc/rpm
cp /etc/rpm/macros tree/etc/rpm
rpm --query --list --package /srv/distro/*/*.rpm | sort -u >taken
apt-cache depends --recurse --installed --important systemd kmod rpm coreutils mount util-linux base-files | grep '^[a-z]' | sort -u |
  { xargs dpkg-query --listfiles 2>/dev/null || :; } | sed -E 's,^/(s?bin|lib|lib64)/,/usr/\1/,' |
  grep -vE '^/(etc/os-release|usr/share/(doc|man|locale|info|lintian|bash-completion|zsh|perl)/|[^/]*$)|[][ *?%\\]' | grep '^/' | sort -u | comm -23 - taken |
  while read -r path; do if [ -L "$path" ] || [ -f "$path" ]; then echo "$path"; fi; done >paths
tar --create --absolute-names --files-from=paths | tar --extract --directory=tree 2>/dev/null
{
  printf '%s\n' 'Name: systemd' 'Version: 252' 'Release: 1' 'Summary: test' 'License: MIT' 'AutoReqProv: no' \
    'Provides: kmod util-linux' 'Requires: bash glibc' '%description' '%install' "cp -a $PWD/tree/. %{buildroot}" '%files' /etc/rpm/macros
  cat paths
} >systemd.spec
rpmbuild -bb --quiet --define '_rpmdir /srv/distro' --define '__spec_install_post %{nil}' --define '_build_id_links none' \
  --define '_binary_payload w.ufdio' systemd.spec
rm -r /srv/distro/repodata
createrepo_c --quiet /srv/distro
rm -rf /tmp/* /root/rpmbuild
