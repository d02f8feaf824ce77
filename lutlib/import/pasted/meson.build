lutlib_sources += files('blocks.c', 'dump.c', 'hex.c', 'ihex.c', 'lines.c', 'pasted.c', 'sheet.c', 'title.c')
