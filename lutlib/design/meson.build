lutlib_sources += files(
  'convert.c',
  'convert_fields.c',
  'convert_rate.c',
  'convert_rows.c',
  'convert_shorten.c',
  'convert_slots.c',
  'draft.c',
  'fit.c',
  'fit_group.c',
  'fit_beam.c',
  'fit_timeline.c',
)
lutlib_sources += files('diff.c', 'diff_list.c', 'diff_panel.c', 'diff_read.c', 'diff_timeline.c', 'diff_waveform.c')
lutlib_sources += files('balance.c', 'ladder.c', 'report.c', 'scale.c', 'scale_spans.c', 'scale_round.c')
