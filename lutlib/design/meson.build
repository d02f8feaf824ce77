lutlib_sources += files(
  'draft.c',
  'fit.c',
  'fit_group.c',
  'fit_search.c',
  'fit_timeline.c',
)
