lutlib_sources = files()
subdir('base')
subdir('chip')
subdir('model')
subdir('image')
subdir('project')
subdir('check')
subdir('crc')
subdir('import')
subdir('export')
subdir('design')
subdir('preview')

foreach name, inputs : {'chips': chip_descriptions, 'samples': samples}
  lutlib_sources += custom_target('embedded-' + name,
    input: [files('../tools/embed.py'), inputs],
    output: 'embedded_' + name + '.c',
    command: [python, '@INPUT@', '--symbol', 'lut_embedded_' + name, '--output', '@OUTPUT@'],
  )
endforeach

lutlib_includes = include_directories('.', 'include')
lutlib_dependencies = [glib, json_c, libpng, libm]

# The project's own programs link this, and see the private headers.
lutlib_static = static_library('epdlut-internal', lutlib_sources,
  c_args: strict_warnings,
  include_directories: lutlib_includes,
  dependencies: lutlib_dependencies,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
lutlib_internal = declare_dependency(
  link_with: lutlib_static,
  include_directories: lutlib_includes,
  dependencies: lutlib_dependencies,
)
