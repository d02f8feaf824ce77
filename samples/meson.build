# CHIP-TEMPLATE.lut.json is compiled into the library, where `epdlut new` finds it.
samples = files(
  'il3829-full.lut.json',
  'il3829-greys.lut.json',
  'il3829-partial.lut.json',
  'il3829-temperatures.lut.json',
  'ssd1607-full.lut.json',
  'ssd1607-greys.lut.json',
  'ssd1607-partial.lut.json',
  'ssd1607-temperatures.lut.json',
  'ssd1619a-full.lut.json',
  'ssd1619a-greys.lut.json',
  'ssd1619a-partial.lut.json',
  'ssd1619a-temperatures.lut.json',
  'ssd1619a-three-colour.lut.json',
  'ssd1680-full.lut.json',
  'ssd1680-greys.lut.json',
  'ssd1680-partial.lut.json',
  'ssd1680-temperatures.lut.json',
  'ssd1680-three-colour.lut.json',
  'uc8253-full.lut.json',
  'uc8253-kw-full.lut.json',
  'uc8253-kw-greys.lut.json',
  'uc8253-kw-partial.lut.json',
  'uc8253-kw-temperatures.lut.json',
  'uc8253-temperatures.lut.json',
  'uc8253-three-colour.lut.json',
)

if standalone
  install_data(samples, install_dir: data_folder / 'samples')
endif
