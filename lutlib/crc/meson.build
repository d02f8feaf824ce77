lutlib_sources += files(
  'crc.c',
  'identify.c',
  'names.c',
  'polynomial.c',
)
