# One line for each suite: suites += {'NAME': files('NAME_test.c')}
suites += {'cli-crc': files('crc_test.c')}
suites += {'cli-export': files('export_test.c')}
suites += {'chip-file': files('chip_file_test.c')}
suites += {'cli-usage': files('usage_test.c')}
suites += {'cli-import': files('import_test.c')}
suites += {'cli-show': files('show_test.c')}
suites += {'cli-device': files('device_test.c')}
