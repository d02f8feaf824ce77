lutlib_sources += files('content.c', 'judge.c', 'mentions.c', 'replay.c')
