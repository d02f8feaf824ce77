lutlib_sources += files(
  'bin.c',
  'c/format.c',
  'c/header.c',
  'c/image.c',
  'c/preface.c',
  'c/selector.c',
  'c/waveforms.c',
  'export.c',
  'layout.c',
  'notes.c',
  'source.c',
)
