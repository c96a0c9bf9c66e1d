#!/bin/sh
# drop-empty.sh FOLDER NAME-VERSION-RELEASE...: removes those of the packages that hold no file. A spec file has to
# declare its debuginfo packages before it is known which have symbols.
set -eu
folder=$1
shift
for package; do
  find "$folder" -name "$package.*.rpm" | while IFS= read -r file; do
    if [ "$(rpm --query --package --queryformat '%{LONGSIZE}' "$file")" = 0 ]; then rm "$file"; fi
  done
done
