editor_sources += files(
  'actions.c',
  'export_dialog.c',
  'export_view.c',
  'form.c',
  'import_dialog.c',
  'import_view.c',
  'offer.c',
  'output.c',
  'search.c',
  'set_rows.c',
  'table_list.c',
  'thumbnail.c',
)
