programmers_sources = files()
subdir('api')
subdir('bridges')
subdir('burn')
subdir('bus')
subdir('readback')
subdir('sequences')
subdir('virtual')

programmers_includes = include_directories('.', 'include')
programmers_static = static_library('epdlut-programmers-internal', programmers_sources,
  c_args: strict_warnings + ['-DEPDLUT_USB=@0@'.format(have_usb.to_int())],
  include_directories: programmers_includes,
  dependencies: [lutlib_internal, usb_dependencies],
  gnu_symbol_visibility: 'hidden',
  pic: true,
  build_by_default: standalone,
)
programmers_internal = declare_dependency(
  link_with: programmers_static,
  include_directories: programmers_includes,
  dependencies: lutlib_internal,
)

programmers_public = programmers_static
if standalone
  programmers_public = shared_library('epdlut-programmers',
    objects: programmers_static.extract_all_objects(recursive: false),
    link_with: lutlib_public,
    dependencies: [lutlib_dependencies, usb_dependencies],
    link_args: resident_link_args,
    version: meson.project_version(),
    soversion: soversion,
    install: true,
  )
  install_headers('include/epdlut/programmers.h', subdir: 'epdlut')
  pkgconfig.generate(
    name: 'epdlut-programmers',
    description: 'Probes, reads and burns e-paper modules',
    libraries: ['-L${libdir}', '-lepdlut-programmers'],
    requires: 'epdlut = ' + meson.project_version(),
  )
endif
epdlut_programmers_dep = declare_dependency(
  link_with: programmers_public,
  include_directories: 'include',
  dependencies: epdlut_dep,
)
meson.override_dependency('epdlut-programmers', epdlut_programmers_dep)
