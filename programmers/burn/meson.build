programmers_sources += files(
  'banks.c',
  'burn.c',
  'content.c',
  'ids.c',
  'recheck.c', 'records.c',
  'report.c',
  'request.c',
  'vcom.c',
  'verify.c',
  'waveforms.c',
)
