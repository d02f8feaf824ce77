lutlib_sources += files('accessors.c', 'dumps.c')
