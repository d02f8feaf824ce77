lutlib_sources += files(
  'edit.c',
  'fields.c',
  'pattern.c',
  'project.c',
  'temperature.c',
  'timing.c',
  'waveform.c',
)
