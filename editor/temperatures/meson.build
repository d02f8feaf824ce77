editor_sources += files('axis.c', 'drawing.c', 'list.c', 'menus.c', 'ranges.c', 'row.c', 'strip.c')
