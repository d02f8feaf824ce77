lutlib_sources += files(
  'fields.c',
  'pattern.c',
  'project.c',
  'temperature.c',
  'timing.c',
  'waveform.c',
)
