cli_sources = files(
  'cli.c',
  'commands.c',
  'help.c',
  'main.c',
  'options.c',
  'output.c',
  'remedy.c',
  'survey.c', 'terminal.c',
  'report/chip.c',
  'report/columns.c',
  'report/plot.c',
  'report/waveform.c',
)
# One line for each command: cli_sources += files('commands/NAME.c')
cli_sources += files('commands/chips.c')
cli_sources += files('commands/new.c')
cli_sources += files('commands/import.c', 'report/tables.c')
cli_sources += files('commands/show.c')
cli_sources += files('commands/check.c')
cli_sources += files('dumps/batch.c', 'dumps/checksums.c', 'dumps/folder.c', 'dumps/report.c')
cli_sources += files('commands/crc.c', 'dumps/identify.c')
cli_sources += files('commands/verify.c')
cli_sources += files('commands/export.c')
cli_sources += files('device.c', 'device_remedy.c', 'device_report.c')
cli_sources += files('commands/programmers.c', 'commands/probe.c', 'commands/read.c', 'commands/sense.c', 'commands/try.c')
cli_sources += files('commands/program.c')
cli_sources += files('aids.c', 'commands/balance.c', 'commands/scale.c', 'commands/ladder.c')
cli_sources += files('commands/convert.c')
cli_sources += files('commands/diff.c', 'commands/preview.c')

epdlut = executable('epdlut', cli_sources,
  c_args: strict_warnings,
  dependencies: programmers_internal,
  build_by_default: standalone,
  install: standalone,
)
meson.override_find_program('epdlut', epdlut)
