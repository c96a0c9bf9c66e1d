#!/bin/sh
# repository.sh ARCHITECTURE: makes this folder an apk repository.
set -eu
export LC_ALL=C
umask 022
mkdir "$1"
mv ./*.apk "$1"
cd "$1"
apk index --quiet --no-warnings --allow-untrusted --rewrite-arch "$1" --output APKINDEX.tar.gz ./*.apk
