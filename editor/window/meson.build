editor_sources += files(
  'actions.c',
  'application.c',
  'autosave.c',
  'files.c',
  'recovery.c',
  'welcome.c',
  'window.c',
)
