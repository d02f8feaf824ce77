programmers_sources += files(
  'family.c',
  'solomon.c',
  'solomon_identify.c', 'solomon_steps.c',
  'sweep.c',
  'sweep_bands.c',
  'uc8253.c',
)
programmers_sources += files('burn_family.c', 'procedure.c', 'solomon_burn.c', 'ssd1607_burn.c', 'ssd1619a_burn.c', 'uc8253_burn.c')
