editor_sources += files(
  'chip_chooser.c',
  'dialogs.c',
  'palette.c',
  'widgets.c',
  'workspace.c',
)
