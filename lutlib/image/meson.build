lutlib_sources += files(
  'compare.c',
)
