#!/bin/sh
# initrd.sh [EARLIER]: writes the system's newest kernel to $out/vmlinuz, its name to $out/release, and an initrd for any
# machine to $out/initrd. It takes the initrd from the folder EARLIER if that has the same kernel, drivers and settings.
set -eu
. "${0%/*}/prelude.sh"
kernel=$(find /boot -maxdepth 1 -type f -name 'vmlinuz-*' | sort -V | tail -n 1)
[ -n "$kernel" ] || fail no_kernel
# UEFI cannot start Ubuntu's for arm64 as it comes.
zcat -f "$kernel" >"$out/vmlinuz"
echo "${kernel#/boot/vmlinuz-}" >"$out/release"
{
  cksum "$kernel"
  for folder in /etc/initramfs-tools /usr/share/initramfs-tools /etc/modprobe.d /lib/modprobe.d /etc/udev; do
    [ ! -d "$folder" ] || find -H "$folder" -xtype f -exec cksum {} +
  done
  # These are too large to read in each build.
  for folder in /lib/modules /lib/firmware; do [ ! -d "$folder" ] || find -H "$folder" -type f -printf '%p %s\n'; done
} | LC_ALL=C sort >"$out/inputs"
if [ $# -gt 0 ] && cmp -s "$1/inputs" "$out/inputs"; then exec cp "$1/initrd" "$out"; fi
[ $# -eq 0 ] || echo 'The kernel, its drivers or their settings have changed, so the initrd is made again.'

settings=/etc/initramfs-tools
printf '%s\n' MODULES=most RESUME=none >"$settings/conf.d/tinsmith"
cp "$here/live-root.sh" "$settings/scripts/live-root"
cat >"$settings/hooks/live-root" <<'END'
#!/bin/sh
[ "$1" != prereqs ] || exit 0
. /usr/share/initramfs-tools/hook-functions
manual_add_modules isofs loop overlay squashfs
# klibc's makes no loop device.
copy_exec /bin/mount /live/mount
# No fstab names the root yet, by which the checker would be chosen.
for program in fsck fsck.ext4 logsave; do copy_exec "$(command -v $program)" /sbin/$program; done
END
chmod +x "$settings/hooks/live-root"
mkinitramfs -o "$out/initrd" "${kernel#/boot/vmlinuz-}"
chmod 644 "$out/initrd"
