programmers_sources += files('burn.c', 'operations.c', 'programmer.c')
