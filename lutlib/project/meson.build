lutlib_sources += files(
  'format_read.c',
  'format_write.c',
  'groups_read.c',
  'groups_write.c',
  'templates.c',
  'values.c',
)
