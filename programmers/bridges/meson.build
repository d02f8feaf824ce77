usb_dependencies = have_usb ? [libusb, libftdi] : []
programmers_sources += files('stepper.c', 'timing.c', 'usb_device.c', 'wiring.c')
programmers_sources += have_usb ? files('usb.c', 'usb_find.c') : files('usb_missing.c')
programmers_sources += files('ftdi.c')
programmers_sources += have_usb ? files('ftdi_bus.c', 'ftdi_port.c', 'ftdi_queue.c') : []
programmers_sources += files('ch341a.c', 'ch347.c', 'mcp2210.c')
