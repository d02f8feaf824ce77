editor_sources += files('actions.c', 'convert.c', 'dialog.c', 'ladder.c', 'plans.c', 'scale.c')
