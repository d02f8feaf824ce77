chip_descriptions = files(
  'chips/ssd1607.json',
  'chips/il3829.json',
  'chips/ssd1619a.json',
  'chips/ssd1680.json',
  'chips/uc8253.json',
  'chips/ssd1608.json',
  'chips/il3820.json',
  'chips/il3895.json',
  'chips/ssd1673.json',
  'chips/il3897.json',
  'chips/ssd1675a.json',
  'chips/ssd1675b.json',
  'chips/ssd1677.json',
  'chips/ssd1681.json',
  'chips/ssd1683.json',
  'chips/ssd1680a.json',
  'chips/uc8151c.json',
  'chips/uc8151d.json',
  'chips/uc8175.json',
  'chips/uc8176.json',
  'chips/uc8179.json',
  'chips/uc8276.json',
  'chips/il91874.json',
  'chips/jd79653a.json',
)

templates = files(
  'templates/any-chip.json',
  'templates/full.lut.json',
  'templates/greys.lut.json',
  'templates/partial.lut.json',
  'templates/temperatures.lut.json',
  'templates/three-colour.lut.json',
)

if standalone
  install_data('chip.schema.json', 'project.schema.json', install_dir: data_folder / 'schemas')
  install_data(chip_descriptions, install_dir: data_folder / 'schemas/chips')
  install_data(templates, install_dir: data_folder / 'schemas/templates')
endif
