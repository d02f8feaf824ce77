programmers_sources += files('burn.c', 'programmer.c')
