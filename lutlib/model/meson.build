lutlib_sources += files(
  'edit.c',
  'fields.c',
  'ids.c',
  'pattern.c',
  'project.c',
  'setup.c',
  'slots.c',
  'temperature.c',
  'timing.c',
  'waveform.c',
)
