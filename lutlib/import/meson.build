lutlib_sources += files('array.c', 'hex.c', 'import.c', 'table.c')
subdir('source')
subdir('pasted')
