lutlib_sources += files('call.c', 'expression.c', 'follow.c', 'loop.c', 'names.c', 'operand.c', 'send.c', 'statement.c', 'tape.c')
