lutlib_sources += files(
  'draft.c',
)
