lutlib_sources += files('hex.c', 'import.c', 'table.c')
