# The emulators judge the drivers, so of the project they link the virtual module alone.
bench_sources = files('decode.c', 'device.c', 'flash.c', 'ftdi.c', 'mpsse.c', 'wires.c')
emulator_sources = module_sources + bench_sources + files(
  'ch341a.c',
  'ch347.c',
  'command.c',
  'descriptors.c',
  'main.c',
  'mcp2210.c',
  'options.c',
  'replies.c',
  'report.c',
  'testbed.c',
  'usbfs.c',
)
