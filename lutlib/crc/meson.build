lutlib_sources += files(
  'crc.c',
  'fold.c',
  'identify.c',
  'names.c',
  'polynomial.c',
)
