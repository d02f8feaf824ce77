editor_sources += files('actions.c', 'convert.c', 'dialog.c', 'ladder.c', 'proposal.c', 'scale.c')
