#!/bin/sh
# repository.sh [LABEL]: makes this folder a flat apt repository. A LABEL lets a pin name it.
set -eu
export LC_ALL=C
umask 022
dpkg-scanpackages --multiversion . >Packages
dpkg-scansources . >Sources
gzip -9nk Packages Sources
{
  if [ $# -gt 0 ]; then echo "Label: $1"; fi
  echo "Date: $(date -Ru --date="@$SOURCE_DATE_EPOCH")"
  echo 'SHA256:'
  for index in Packages Packages.gz Sources Sources.gz; do
    echo " $(sha256sum <"$index" | cut -c 1-64) $(wc -c <"$index") $index"
  done
} >Release
