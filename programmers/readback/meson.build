programmers_sources += files('contents.c')
