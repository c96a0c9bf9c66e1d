#!/bin/sh
# gather.sh ARCHIVE SCRIPTS OUT SOURCE0 SOURCE1: the two sources of the spec file, in OUT/SOURCES.
set -eu
umask 022
mkdir "$3/SOURCES"
cp "$1" "$3/SOURCES/$4"
sh "${0%/*}/archive.sh" "${2%/*}" "${2##*/}" "$3/SOURCES/$5"
touch --date="@$SOURCE_DATE_EPOCH" "$3"/SOURCES/*
