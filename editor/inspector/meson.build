editor_sources += files(
  'fields.c',
  'inspector.c',
  'panel.c',
  'property.c',
  'row.c',
  'selection.c',
  'waveform.c',
)
