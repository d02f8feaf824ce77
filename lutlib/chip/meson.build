lutlib_sources += files(
  'builtin.c',
  'chip.c',
  'codec.c',
  'compare.c',
  'read.c',
  'read_fields.c',
  'read_otp.c',
  'read_table.c',
  'scale.c',
)
