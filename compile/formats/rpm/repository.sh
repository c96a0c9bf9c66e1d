#!/bin/sh
# Makes this folder a dnf repository.
set -eu
umask 022
# The index records the time of each file.
find . -name '*.rpm' -exec touch --date="@$SOURCE_DATE_EPOCH" {} +
# Every release of dnf and tdnf reads gzip.
createrepo_c --quiet --no-database --general-compress-type=gz --revision="$SOURCE_DATE_EPOCH" --set-timestamp-to-revision .
