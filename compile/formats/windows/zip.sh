#!/bin/sh
# zip.sh FOLDER FILE: a zip archive that has the same bytes whenever the files are the same. Changes FOLDER.
set -eu
export LC_ALL=C.UTF-8 TZ=UTC
cd "$1"
# The format knows no time before 1980.
find . -exec touch --no-dereference --date="@$((SOURCE_DATE_EPOCH < 315532800 ? 315532800 : SOURCE_DATE_EPOCH))" {} +
find . -mindepth 1 -printf '%P\n' | sort | zip -q -X --no-wild -@ "$2"
