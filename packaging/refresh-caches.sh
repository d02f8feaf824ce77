#!/bin/sh
# refresh-caches.sh DATADIR: makes the desktop see what was installed. A system may lack any of these tools.
set -eu
cd "$MESON_INSTALL_PREFIX"
cd "$1"
if command -v update-mime-database >/dev/null; then update-mime-database mime; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database -q applications; fi
if command -v gtk-update-icon-cache >/dev/null; then gtk-update-icon-cache -qtf icons/hicolor; fi
