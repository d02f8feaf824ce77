lutlib_sources += files(
  'edit.c',
  'fields.c',
  'ids.c',
  'pattern.c',
  'project.c',
  'temperature.c',
  'timing.c',
  'waveform.c',
)
