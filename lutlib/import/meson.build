lutlib_sources += files('array.c', 'import.c')
subdir('source')
subdir('pasted')
subdir('tables')
