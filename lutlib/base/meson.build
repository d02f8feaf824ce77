lutlib_sources += files('file.c', 'json_parse.c', 'json_read.c', 'json_write.c', 'remedy.c', 'text.c')
