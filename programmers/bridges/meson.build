usb_dependencies = have_usb ? [libusb, libftdi] : []
