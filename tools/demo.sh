#!/bin/sh
# The whole job on the virtual module, in the folder that is given: a table in, a header out, OTP burned, dump verified.
set -eu
mkdir -p "$1"
cd "$1"
rm -f start.lut.json table.bin panel.h module.json dump.bin burn.trace panel.lut.json
# Keeps the demo's backups and log out of the user's own.
export XDG_STATE_HOME="$PWD/state"

step() {
    printf '\n== %s\n' "$1"
    shift
    printf '$ %s\n' "$*"
    "$@"
}

module=virtual:file=module.json
step "Start from a sample" epdlut new --chip ssd1680 --template full -o start.lut.json
step "Make the kind of table that a driver holds" epdlut export start.lut.json --format bin --what setting -o table.bin
step "Import the table" epdlut import table.bin --chip ssd1680 --name room --range 0:50 -o panel.lut.json
step "Look at it" epdlut show panel.lut.json
step "Check it" epdlut check panel.lut.json
step "Write a header for firmware" epdlut export panel.lut.json --format c -o panel.h
step "Try it, without touching OTP" epdlut try panel.lut.json -p $module
step "Burn it" epdlut program ws panel.lut.json -p $module --accept inferred --yes --trace burn.trace
step "Read it back" epdlut read --chip ssd1680 -p $module -o dump.bin
step "Verify the dump" epdlut verify --against panel.lut.json dump.bin
step "Compute its CRC" epdlut crc dump.bin --chip ssd1680

cat <<DONE

Made in $1/:
  panel.lut.json  the project
  panel.h         its C header, with a selector and a loader
  module.json     the virtual SSD1680, now burned
  burn.trace      every bus step of the burn
  dump.bin        the OTP image that was read back
  state/          the backup and the log of the burn
DONE
