programmers_sources = files()
subdir('bridges')
subdir('burn')
subdir('bus')
subdir('readback')
subdir('sequences')
subdir('virtual')

programmers_includes = include_directories('.')
programmers_static = static_library('epdlut-programmers-internal', programmers_sources,
  c_args: strict_warnings + ['-DEPDLUT_USB=@0@'.format(have_usb.to_int())],
  include_directories: programmers_includes,
  dependencies: [lutlib_internal, usb_dependencies],
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
programmers_internal = declare_dependency(
  link_with: programmers_static,
  include_directories: programmers_includes,
  dependencies: lutlib_internal,
)
