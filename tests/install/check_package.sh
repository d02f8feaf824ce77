#!/bin/sh
# Builds the last commit from a clone of this repository, as a Debian package and with `meson install`. Then removes the
# clone, and runs the main job from each. Nothing is installed on this machine.
set -eu
repository=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
    echo "check_package: $1" >&2
    exit 1
}

git clone -q "file://$repository" clone
clone/packaging/debian/build.sh clone/build-package >package.log 2>&1 || fail "$(tail -n 30 package.log)"
mv clone/build-package/epdlut_*.deb epdlut.deb
{
    meson setup clone/build clone --prefix "$scratch/from-clone" -Deditor=disabled -Dtests=disabled &&
        meson install -C clone/build
} >clone.log 2>&1 || fail "$(tail -n 30 clone.log)"
cp clone/tools/demo.sh .
rm -rf clone

dpkg-deb --extract epdlut.deb from-package
depends=$(dpkg-deb --field epdlut.deb Depends)
for package in libglib2.0-0 libjson-c libpng16 libusb-1.0-0 libftdi1 libgtk-4 libadwaita-1 adwaita-icon-theme librsvg2-common; do
    case $depends in *"$package"*) ;; *) fail "the package does not depend on $package: $depends" ;; esac
done
apt-get install --simulate -qq ./epdlut.deb >/dev/null || fail "apt cannot satisfy $depends"
from-package/usr/bin/epdlut-editor --version
if ldd from-clone/bin/epdlut | grep gtk; then fail "the command line links GTK"; fi

for prefix in from-package/usr from-clone; do
    [ -x "$prefix/bin/epdlut" ] || fail "$prefix has no epdlut"
    if readelf -d "$prefix"/bin/* | grep -E 'RPATH|RUNPATH'; then fail "$prefix looks for libraries elsewhere"; fi
    PATH="$scratch/$prefix/bin:$PATH" ./demo.sh "demo/$prefix" >demo.log 2>&1 || fail "$(cat demo.log)"
    echo "The main job runs from $prefix/bin, with the clone gone."
done
echo "Depends: $depends"
