editor_sources += files(
  'byte_grid.c',
  'byte_map.c',
  'bytes.c',
  'findings.c',
  'ink_view.c',
  'preview.c',
  'wrapped_text.c',
)
