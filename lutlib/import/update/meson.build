lutlib_sources += files('literals.c', 'locate.c', 'rewrite.c', 'spell.c', 'update.c')
