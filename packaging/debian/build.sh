#!/bin/sh
# build.sh FOLDER: builds the Debian package there, from a copy of the sources.
set -eu
if ! command -v dpkg-buildpackage >/dev/null; then
    echo "A Debian package needs dpkg-buildpackage. Elsewhere: ./dev build && sudo meson install -C build" >&2
    exit 2
fi
mkdir -p "$1"
folder=$(realpath "$1")
cd "$(dirname "$0")/../.."
version=$(sed -n "s/^  version: '\(.*\)',$/\1/p" meson.build)

rm -rf "$folder/source" "$folder"/epdlut_*
mkdir -p "$folder/source/debian"
cp -R README.md meson.build meson_options.txt cli docs editor examples lutlib packaging programmers samples schemas \
    tests tools "$folder/source"
cp packaging/debian/control packaging/debian/rules "$folder/source/debian"
cp LICENSE "$folder/source/debian/copyright"
cd "$folder/source"
printf '%s\n' README.md docs >debian/docs
cat >debian/changelog <<CHANGELOG
epdlut ($version) unstable; urgency=medium

  * Built from the sources of epdlut $version.

 -- $(sed -n 's/^Maintainer: //p' debian/control)  $(date -R -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")
CHANGELOG
dpkg-buildpackage --build=binary --no-sign

printf '\nInstall it with:\n  sudo apt install "%s"\n' "$folder"/epdlut_*.deb
