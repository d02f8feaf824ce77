programmers_sources += files(
  'family.c',
  'solomon.c',
  'solomon_steps.c',
  'sweep.c',
  'sweep_bands.c',
  'uc8253.c',
)
