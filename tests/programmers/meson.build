# One line for each suite: suites += {'NAME': files('NAME_test.c')}
suites += {'module': files('module_test.c')}
