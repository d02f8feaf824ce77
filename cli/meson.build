cli_sources = files(
  'cli.c',
  'commands.c',
  'help.c',
  'main.c',
  'options.c',
  'output.c',
)
# One line for each command: cli_sources += files('commands/NAME.c')
cli_sources += files('commands/crc.c', 'dumps.c', 'identify.c')
cli_sources += files('commands/export.c')

epdlut = executable('epdlut', cli_sources,
  c_args: strict_warnings,
  dependencies: programmers_internal,
  install: true,
)
