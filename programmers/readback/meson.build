programmers_sources += files('contents.c', 'describe.c', 'guess.c', 'survey.c')
