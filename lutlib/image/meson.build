lutlib_sources += files(
  'compare.c',
  'dump.c',
  'image.c',
  'left_out.c',
)
