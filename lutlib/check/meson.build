lutlib_sources += files(
  'check.c',
  'codes.c',
  'drive.c',
  'ranges.c',
)
