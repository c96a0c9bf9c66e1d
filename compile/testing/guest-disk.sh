#!/bin/sh
# guest-disk.sh ROOT [HOSTNAME]: makes $work/disk of a system, with the agent and the modules of the test's kernel.
# Changes ROOT. HOSTNAME, which may be empty, is given for a recipe's own system.
set -eu
. "${0%/*}/prelude.sh"
. "$here/as-machine.sh"
root=$1

as_machine "$root"
if [ $# -gt 1 ]; then
  name_machine "$root" "$2"
else
  echo localhost >"$root/etc/hostname"
  rm -f "$root/etc/hosts"
  printf '127.0.0.1 localhost\n::1 localhost\n' >"$root/etc/hosts"
fi
mkdir -p "$root/lib/modules" "$root/etc/systemd/system"
for modules in "$root"@GUEST_DIR@/modules/*; do
  rm -rf "$root/lib/modules/${modules##*/}"
  ln -s "${modules#"$root"}" "$root/lib/modules/"
done
cp "$here/agent.sh" "$root@GUEST_DIR@"
cat >"$root/etc/systemd/system/tinsmith-agent.service" <<END
[Unit]
DefaultDependencies=no
After=multi-user.target
IgnoreOnIsolate=yes
[Service]
ExecStart=/bin/sh @GUEST_DIR@/agent.sh
OOMScoreAdjust=-1000
END

# The file is sparse, so the room costs nothing, and nor does an inode for each block.
mke2fs -q -t ext4 -i 4096 -O ^has_journal -d "$root" "$work/disk" "$(($(du -sm "$root" | cut -f 1) + 4096))M" >/dev/null
