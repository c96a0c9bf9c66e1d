#!/bin/sh
# carve.sh OUT RELATIONS [PACKAGES [DEPENDS]]: copies from this root to OUT only the packages in the folder PACKAGES,
# what RELATIONS and the file DEPENDS ask for, and what those depend on. They were installed here, with the distro's
# tools at hand, so all that their scripts made is there too. What OUT already holds stays.
set -eu
export LC_ALL=C
here=${0%/*} work=/run/tinsmith/scratch
out=$1 wanted=$2 own=' '

if [ -n "${3:-}" ]; then
  find "$3" -name '*.deb' ! -name '*-dbgsym_*' >"$work/packages"
  while IFS= read -r package; do
    name=$(dpkg-deb --field "$package" Package)
    own="$own$name "
    # Where the caller knows the real needs, those of the maintainer scripts are left out.
    if [ -z "${4:-}" ]; then wanted="$wanted,$name"; fi
    dpkg-query --listfiles "$name" | sed -n 's|^/||p' >>"$work/own"
  done <"$work/packages"
  if [ -n "${4:-}" ]; then wanted="$wanted,$(cat "$4")"; fi

  # Debian takes a shell for granted. A script needs its interpreter all the same.
  grep -E '^usr/(s?bin|libexec)/' "$work/own" | while IFS= read -r path; do
    if [ -f "/$path" ]; then head -c 128 "/$path" | sed -n -E '1s|^#! *(/[^ ]*/env +)?([^ ]+).*|\1 \2|p'; fi
  done | xargs -r -n 1 | sort -u | while read -r interpreter; do
    path=$(realpath "$(command -v "$interpreter")" 2>/dev/null) || continue
    dpkg-query --search "$path" "${path#/usr}" 2>/dev/null | sed -n '/^diversion/!s/:.*//p'
  done >"$work/interpreters"
  wanted="$wanted,$(paste -s -d , "$work/interpreters")"
fi

merged=' '
for top in bin sbin lib lib32 lib64 libx32; do
  if [ -L "/$top" ]; then merged="$merged$top "; fi
done

cd /
find / -xdev -mindepth 1 | sort >"$work/paths"
awk -v wanted="$wanted" -v own="$own" -v merged="$merged" -v status="$work/status" -f "$here/carve.awk" \
  /var/lib/dpkg/status "$work/paths" >"$work/chosen"

# copy LIST [TAR OPTION]
copy() {
  tar --create --file="$work/files.tar" --xattrs --xattrs-include='security.capability' --numeric-owner \
    --no-recursion --verbatim-files-from --no-unquote --files-from="$1"
  tar --extract --file="$work/files.tar" --directory="$out" --xattrs --xattrs-include='security.capability' \
    --numeric-owner --same-permissions --keep-directory-symlink ${2:+"$2"}
}

onto_base=$(find "$out" -mindepth 1 -print -quit)
# /proc and its kin are mounts here: their folders are made afresh.
grep -vxE 'proc|sys|dev' "$work/chosen" >"$work/files"
copy "$work/files" --skip-old-files
mkdir -p "$out/proc" "$out/sys" "$out/dev"
cat "$work/status" >>"$out/var/lib/dpkg/status"

if [ -n "$onto_base" ]; then
  if [ -f "$work/own" ]; then copy "$work/own" --no-overwrite-dir; fi
  for accounts in passwd group; do
    awk -F : 'FILENAME == ARGV[1] { known[$1]; next } !($1 in known)' "$out/etc/$accounts" "/etc/$accounts" >"$work/$accounts"
    cat "$work/$accounts" >>"$out/etc/$accounts"
  done
  # Where the base has a real /lib, programs look there for what we put into /usr/lib.
  for top in $merged; do
    if [ ! -L "$out/$top" ] && [ -d "$out/usr/$top" ]; then cp -a --link --no-clobber "$out/usr/$top/." "$out/$top" || :; fi
  done
else
  # Links into dropped packages, such as alternatives. Twice, as /usr/bin/x leads to one of those.
  for _ in 1 2; do
    find "$out" -type l -printf '%P\t%l\n' | while IFS=$(printf '\t') read -r link target; do
      # Most links are whole, and a process for each is slow under emulation.
      case $target in /*) ;; *) if [ -e "$out/$link" ]; then continue; else target=/$link/../$target; fi ;; esac
      target=$(realpath --canonicalize-missing --no-symlinks "$target")
      if [ -e "$target" ] && [ ! -e "$out$target" ] && [ ! -L "$out$target" ] && ! grep -qsxF "$link" "$work/own"; then
        case $target in /proc/* | /dev/* | /run/*) ;; *) rm "$out/$link" ;; esac
      fi
    done
  done
fi
