lutlib_sources += files('canvas.c', 'ink.c', 'label.c', 'picture.c', 'preview.c')
