editor_sources += files(
  'dialogs.c',
  'palette.c',
  'widgets.c',
)
