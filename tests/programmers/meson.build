# One line for each suite: suites += {'NAME': files('NAME_test.c')}
suites += {'module': files('module_test.c')}
suites += {'session': files('session_test.c')}
suites += {'readback': files('readback_test.c')}
