# One line for each suite: suites += {'NAME': files('NAME_test.c')}
suites += {'crc': files('crc_test.c')}
suites += {'compare': files('compare_test.c')}
suites += {'export': files('export_test.c')}
