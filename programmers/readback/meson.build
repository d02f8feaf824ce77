programmers_sources += files('contents.c', 'describe.c', 'survey.c')
