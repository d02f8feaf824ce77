lutlib_sources += files(
  'assemble.c',
  'assign.c',
  'choose.c',
  'find.c',
  'lengths.c',
  'lookalike.c',
  'names.c',
  'recognise.c',
  'registers.c',
  'script.c',
  'sets.c',
  'table.c',
)
