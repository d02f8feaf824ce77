lutlib_sources += files(
  'compare.c',
  'dump.c',
  'image.c',
)
