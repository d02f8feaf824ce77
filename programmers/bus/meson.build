programmers_sources += files(
  'bridges.c',
  'error.c', 'lines.c',
  'options.c',
  'plan.c',
  'session.c',
)
