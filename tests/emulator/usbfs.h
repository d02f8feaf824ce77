/* The kernel's side of /dev/bus/usb: the ioctls that libusb makes. */
#pragma once

#include "device.h"

#include <umockdev.h>

/* A handler that serves the device on umockdev's worker thread. The device must outlive its attachment. */
UMockdevIoctlBase *emu_usbfs_new(EmuDevice *device);
