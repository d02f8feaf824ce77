module_sources = files(
  'module.c',
  'otp.c',
  'solomon.c',
  'solomon_chips.c',
  'solomon_otp.c',
  'solomon_ram.c',
  'store.c',
  'uc8253.c',
)
