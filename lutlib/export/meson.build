lutlib_sources += files('bin.c', 'export.c', 'notes.c', 'source.c')
