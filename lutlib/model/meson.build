lutlib_sources += files(
  'fields.c',
  'project.c',
  'temperature.c',
  'timing.c',
  'waveform.c',
)
