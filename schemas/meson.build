chip_descriptions = files(
  'chips/ssd1607.json',
  'chips/il3829.json',
  'chips/ssd1619a.json',
  'chips/ssd1680.json',
  'chips/uc8253.json',
  'chips/uc8253-kw.json',
)

if standalone
  install_data('chip.schema.json', 'project.schema.json', install_dir: data_folder / 'schemas')
  install_data(chip_descriptions, install_dir: data_folder / 'schemas/chips')
endif
