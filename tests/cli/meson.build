# One line for each suite: suites += {'NAME': files('NAME_test.c')}
suites += {'cli-crc': files('crc_test.c')}
suites += {'cli-many-dumps': files('many_dumps_test.c')}
suites += {'cli-export': files('export_test.c')}
suites += {'chip-file': files('chip_file_test.c')}
suites += {'cli-layouts': files('layouts_test.c')}
suites += {'cli-other-chip': files('other_chip_test.c')}
suites += {'cli-real-data': files('real_data_test.c')}
suites += {'cli-usage': files('usage_test.c')}
suites += {'cli-reference': files('reference_test.c')}
suites += {'cli-import': files('import_test.c')}
suites += {'cli-show': files('show_test.c')}
suites += {'cli-device': files('device_test.c', 'survey_test.c')}
suites += {'cli-program': files('program_test.c')}
suites += {'cli-vpp': files('dialogue.c', 'vpp_test.c')}
suites += {'whole-way': files('whole_way.c', 'whole_way_test.c')}
suites += {'cli-diff': files('diff_test.c')}
suites += {'cli-preview': files('preview_test.c')}
suites += {'cli-aids': files('aids_test.c')}
suites += {'cli-export-formats': files('export_formats_test.c')}
suites += {'cli-export-round-trip': files('export_round_trip_test.c')}
suites += {'cli-import-source': files('import_source_test.c')}
suites += {'cli-firmware-only': files('firmware_only_test.c')}
suites += {'cli-import-forms': files('import_forms_test.c', 'import_headers_test.c', '../lutlib/source_support.c')}
suites += {'cli-convert': files('convert_test.c')}
if have_usb and umockdev.found()
  suites += {'cli-programmers': files('programmers_test.c')}
endif
