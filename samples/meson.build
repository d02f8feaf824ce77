# Projects to read and to try commands on. `epdlut new` makes such a one for any chip.
samples = files(
  'ssd1680-full.lut.json',
  'ssd1680-temperatures.lut.json',
  'ssd1680-three-colour.lut.json',
  'ssd1683-partial.lut.json',
  'uc8179-kw-greys.lut.json',
  'uc8253-temperatures.lut.json',
)

if standalone
  install_data(samples, install_dir: data_folder / 'samples')
endif
