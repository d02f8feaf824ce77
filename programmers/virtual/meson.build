subdir('module')
programmers_sources += module_sources + files('bridge.c')
