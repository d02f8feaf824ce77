editor_sources += files(
  'application.c',
  'files.c',
  'placeholders.c',
  'window.c',
)
