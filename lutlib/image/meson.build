lutlib_sources += files(
  'compare.c',
  'image.c',
)
