programmers_sources += files(
  'error.c',
)
