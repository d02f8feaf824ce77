# One line for each suite: suites += {'NAME': files('NAME_test.c')}
suites += {'crc': files('crc_test.c')}
suites += {'compare': files('compare_test.c')}
suites += {'export': files('export_test.c')}
suites += {'check': files('check_test.c')}
suites += {'templates': files('templates_test.c')}
