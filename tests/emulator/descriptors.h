/* What a device says about itself. */
#pragma once

#include "device.h"

/* The device descriptor followed by the whole configuration, as sysfs gives them. */
GByteArray *emu_descriptors(const EmuModel *model);
/* Answers a standard request as EmuModel's `control` does a vendor's. */
int emu_standard_request(const EmuDevice *device, const EmuSetup *setup, uint8_t *data);
