#!/bin/sh
# Gives the rpm worker, which has zypper, the packages with which an image of SUSE starts.
set -eu
mkdir -p /etc/zypp/repos.d
cp /etc/yum.repos.d/distro.repo /etc/zypp/repos.d
for name in system-user-root system-user-nobody timezone openSUSE-release openSUSE-release-appliance-docker; do
  printf '%s\n' "Name: $name" 'Version: 1' 'Release: 1' 'Summary: test' 'License: MIT' 'Requires: filesystem' '%description' '%files' >/tmp/empty.spec
  rpmbuild -bb --quiet --define '_rpmdir /srv/distro' /tmp/empty.spec
done
rm -r /srv/distro/repodata
createrepo_c --quiet /srv/distro
rm -rf /tmp/empty.spec /root/rpmbuild
