lutlib_sources += files(
  'crc.c',
  'names.c',
)
