programmers_sources += files(
  'bridges.c',
  'error.c',
  'options.c',
  'plan.c',
  'session.c',
)
