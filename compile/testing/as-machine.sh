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

# name_machine ROOT HOSTNAME: the engine hides these files from a step, and so they are written from outside.
name_machine() {
  hostname=${2:-$(cat "$1/etc/hostname" 2>/dev/null || :)}
  rm -f "$1/etc/hostname" "$1/etc/hosts" "$1/etc/resolv.conf"
  printf '127.0.0.1 localhost\n::1 localhost ip6-localhost ip6-loopback\n' >"$1/etc/hosts"
  if [ -n "$hostname" ]; then
    echo "$hostname" >"$1/etc/hostname"
    echo "127.0.1.1 $hostname" >>"$1/etc/hosts"
  fi
  if [ -f "$1/etc/hosts.local" ]; then cat "$1/etc/hosts.local" >>"$1/etc/hosts"; fi
  ln -s ../run/systemd/resolve/stub-resolv.conf "$1/etc/resolv.conf"
}
