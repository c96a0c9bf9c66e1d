# shellcheck shell=sh disable=SC2154,SC2164
# Sourced by the programs that pack the system $root. It changes that.
# shellcheck source=compile/testing/as-machine.sh
. "$here/as-machine.sh"
export LC_ALL=C.UTF-8
umask 022

# An id that looks random, and is the same in every build of this release.
uuid_of() {
  printf %s "$name $1" | sha256sum | sed -E 's/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/\1-\2-4\3-8\4-\5/'
}

# What tells of the day or the machine of the build.
forget_build() (
  cd "$root"
  find run tmp var/tmp -mindepth 1 -delete
  find var/log -type f -exec truncate --size=0 {} +
  rm -f etc/passwd- etc/group- etc/shadow- etc/gshadow- etc/subuid- etc/subgid- var/cache/ldconfig/aux-cache \
    var/cache/debconf/*-old var/lib/dpkg/*-old var/cache/apt/*.bin
  if [ -d var/cache/man ]; then find var/cache/man -type f -name index.db -delete; fi
  if [ -d var/cache/fontconfig ]; then find var/cache/fontconfig -mindepth 1 -delete; fi
)

finish() {
  as_machine "$root"
  name_machine "$root" "$HOSTNAME_GIVEN"
  forget_build
}

# command_line ARGUMENT...: the kernel's.
command_line() {
  printf '%s %s\n' "$*" "$(cat "$here/kernel-arguments")"
}

# make_esp FILE ARGUMENT...: an EFI system partition with one program: the kernel, its initrd and its command line.
make_esp() {
  esp=$1
  shift
  command_line "$@" >"$work/command-line"
  mkdir -p "$work/esp/EFI/BOOT"
  ukify build --linux="$kernel/vmlinuz" --initrd="$kernel/initrd" --cmdline="@$work/command-line" --uname=linux \
    --os-release="@$root/usr/lib/os-release" --efi-arch="$EFI" --stub="$stubs/linux$EFI.efi.stub" \
    --output="$work/esp/EFI/BOOT/BOOT$(echo "$EFI" | tr '[:lower:]' '[:upper:]').EFI" >/dev/null
  find "$work/esp" -exec touch --date="@$SOURCE_DATE_EPOCH" {} +
  # FAT32 needs 33 MiB, and at that size some firmware reads no larger cluster.
  mebibytes=$(($(du -sm --apparent-size "$work/esp" | cut -f 1) * 21 / 20 + 4))
  truncate --size="$((mebibytes > 40 ? mebibytes : 40))M" "$esp"
  mkfs.vfat --invariant -i "$(uuid_of esp | cut -c 1-8)" -F 32 -S 512 -s 1 -n ESP "$esp" >/dev/null
  TZ=UTC mcopy -i "$esp" -s -m "$work/esp/EFI" ::
}

# make_squashfs FILE
make_squashfs() {
  # With the variable, it caps the files' times.
  mksquashfs "$root" "$1" -quiet -no-progress -comp zstd -Xcompression-level 5 -b 256K -xattrs-include '^security.capability$'
}

# sum_up NAME: of all that $out has, with the list of packages.
sum_up() (
  cd "$out"
  LC_ALL=C sort "$installed/packages" >"$name.packages"
  sha256sum -- * >"$work/sums"
  mv "$work/sums" "$1.sha256"
)
