#!/bin/sh
# build.sh FOLDER: builds the Debian package there, from a copy of the sources.
set -eu
mkdir -p "$1"
folder=$(realpath "$1")
cd "$(dirname "$0")/../.."
version=$(sed -n "s/^  version: '\(.*\)',$/\1/p" meson.build)

rm -rf "$folder/source" "$folder"/epdlut_*
mkdir -p "$folder/source/debian"
cp -R README.md meson.build meson_options.txt cli editor examples lutlib packaging programmers samples schemas tests \
    tools "$folder/source"
[ ! -d docs ] || cp -R docs "$folder/source"
cp packaging/debian/control packaging/debian/rules "$folder/source/debian"
cp LICENSE "$folder/source/debian/copyright"
cd "$folder/source"
ls -d README.md docs >debian/docs 2>/dev/null || true
cat >debian/changelog <<CHANGELOG
epdlut ($version) unstable; urgency=medium

  * Built from the sources of epdlut $version.

 -- $(sed -n 's/^Maintainer: //p' debian/control)  $(date -R -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")
CHANGELOG
dpkg-buildpackage --build=binary --no-sign

printf '\nInstall it with:\n  sudo apt install "%s"\n' "$folder"/epdlut_*.deb
