# shellcheck shell=sh
# as_machine ROOT: takes from a root what made it a container's.
as_machine() {
  rm -f "$1/.dockerenv" "$1/usr/sbin/policy-rc.d" "$1/etc/dpkg/dpkg.cfg.d/docker-apt-speedup" "$1"/etc/apt/apt.conf.d/docker-*
  # How the machine that made the image reaches its mirror, which may turn apt's checks off. See cli/debian/rootfs.ts.
  if [ -f "$1/etc/apt/apt.conf.d/mirror" ]; then sed -i '/::CaInfo /!d' "$1/etc/apt/apt.conf.d/mirror"; fi
  # Without the file, systemd would take it for a first boot, and enable every unit.
  [ -e "$1/etc/machine-id" ] || : >"$1/etc/machine-id"
  for folder in dev proc run sys; do mkdir -p "$1/$folder"; done
  chmod 755 "$1"
}
