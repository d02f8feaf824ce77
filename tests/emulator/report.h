#pragma once

#include "device.h"

/* Writes the JSON that --help describes. */
bool emu_report_write(const EmuDevice *device, const char *path, GError **error);
