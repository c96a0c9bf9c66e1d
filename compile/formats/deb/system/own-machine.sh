#!/bin/sh
# Gives a machine what its image could not have: the rest of its disk, and keys of its own. Runs at every boot.
set -u

grow() {
  partition=$(findmnt --noheadings --output SOURCE /)
  number=$(cat "/sys/class/block/${partition##*/}/partition" 2>/dev/null) || return 0
  disk=/dev/$(lsblk --noheadings --nodeps --output PKNAME "$partition")
  end=$(($(cat "/sys/class/block/${partition##*/}/start") + $(cat "/sys/class/block/${partition##*/}/size")))
  # In sectors. The partition table takes the last mebibyte.
  if [ $(($(cat "/sys/class/block/${disk##*/}/size") - end)) -gt 8192 ]; then
    echo ', +' | sfdisk --quiet --no-reread --no-tell-kernel --force -N "$number" "$disk"
    partx --update --nr "$number" "$disk"
  fi
  resize2fs "$partition"
}

make_keys() {
  if [ -x /usr/sbin/sshd ]; then ssh-keygen -A; fi
  if [ -d /etc/dropbear ] && [ -z "$(find /etc/dropbear -name '*_host_key')" ]; then
    for kind in ecdsa ed25519 rsa; do dropbearkey -t $kind -f /etc/dropbear/dropbear_${kind}_host_key; done
  fi
  if [ -x /usr/sbin/make-ssl-cert ]; then make-ssl-cert generate-default-snakeoil; fi
}

grow
make_keys
