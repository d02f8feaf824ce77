chip_descriptions = files(
  'chips/ssd1607.json',
  'chips/il3829.json',
  'chips/ssd1619a.json',
  'chips/ssd1680.json',
  'chips/uc8253.json',
  'chips/uc8253-kw.json',
)
