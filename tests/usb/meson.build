# These run the built epdlut under emulate, and never outside it with a USB bridge.
suites += {'usb-smoke': files('smoke_test.c', 'rig.c')}
suites += {'usb-burn': files('burn_test.c', 'rig.c')}
suites += {'usb-device': files('device_test.c', 'rig.c')}
suites += {'usb-ftdi': files('ftdi_test.c', 'rig.c')}
suites += {'usb-whole-way': files('../cli/whole_way.c', 'rig.c', 'whole_way_test.c')}
suites += {'usb-faults': files('fault_test.c')}

# The models by themselves; the test stands in for the wires.
suites += {'bridge-models': files(
  '../emulator/ch341a.c',
  '../emulator/ch347.c',
  '../emulator/mcp2210.c',
  '../emulator/models_test.c',
  '../emulator/replies.c',
)}
