#!/bin/bash
# release.sh NAME HOME KEYS OUT: makes signed apt, rpm and apk repositories of the Go program in this folder, for amd64 and
# arm64. HOME has nFPM's files and Alpine's apk. Whatever does not wait for something else runs in parallel.
set -euo pipefail
name=$1 home=$2 keys=$3 out=$4
version=2.5.6
declare -A machine=([amd64]=x86_64 [arm64]=aarch64)

# Runs each argument as a command, all at once, and fails if one of them fails.
together() {
  local jobs=() job
  for job; do
    $job &
    jobs+=($!)
  done
  for job in "${jobs[@]}"; do wait "$job"; done
}

pack() { nfpm package --config "$home/$1.yaml" --packager "$2" --target "$3" >/dev/null; }
sign() { gpg --batch --armor --detach-sign "$@"; }

deb_package() { pack "$1" deb "$out/apt/pool"; }

rpm_repository() {
  local folder=$out/rpm/${machine[$GOARCH]}
  mkdir -p "$folder"
  pack program rpm "$folder"
  pack keyring rpm "$folder"
  createrepo_c --quiet --no-database "$folder"
  sign "$folder/repodata/repomd.xml"
}

apk_repository() {
  local folder=$out/apk/${machine[$GOARCH]} signature=.SIGN.RSA256.$name.rsa.pub
  mkdir -p "$folder"
  pack program apk "$folder/$name-$version-r1.apk"
  pack keyring apk "$folder/$name-keyring-$version-r1.apk"
  cd "$folder"
  "$home/alpine/ld-musl-$HOSTTYPE.so.1" --library-path "$home/alpine" "$home/alpine/apk" index --quiet --no-warnings --allow-untrusted \
    --rewrite-arch "${machine[$GOARCH]}" --output index ./*.apk
  # As abuild-sign does, this puts a tar of the signature, without its two closing blocks, before the index.
  openssl dgst -sha256 -sign "$keys/rsa" -out "$signature" index
  tar --create --format=ustar --blocking-factor=1 "$signature" | head --bytes=-1024 | gzip | cat - index >APKINDEX.tar.gz
  rm "$signature" index
}

architecture() {
  export GOARCH=$1 PROGRAM=$home/programs/$1/go-httpbin
  CGO_ENABLED=0 go build -trimpath -ldflags='-s -w' -o "$PROGRAM" ./cmd/go-httpbin
  together 'deb_package program' rpm_repository apk_repository
}

apt_list() {
  local list=dists/portable/main/binary-$1/Packages
  mkdir -p "${list%/*}"
  apt-ftparchive --arch "$1" packages pool >"$list"
  gzip --keep "$list"
}

apt_index() {
  cd "$out/apt"
  together 'apt_list amd64' 'apt_list arm64'
  apt-ftparchive -o APT::FTPArchive::Release::Suite=portable -o APT::FTPArchive::Release::Components=main \
    -o APT::FTPArchive::Release::Architectures='amd64 arm64' release dists/portable >Release
  mv Release dists/portable
  cd dists/portable
  together 'sign --output Release.gpg Release' 'gpg --batch --clearsign --output InRelease Release'
}

mkdir -p "$out/apt/pool" "$out/apk"
cp "$keys/gpg.pub" "$out/key.asc"
cp "$keys/rsa.pub" "$out/apk/$name.rsa.pub"
together 'architecture amd64' 'architecture arm64' 'deb_package keyring'
apt_index
