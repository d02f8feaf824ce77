editor_sources += files(
  'dialogs.c', 'workspace.c',
  'palette.c',
  'widgets.c',
)
