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
  # libepdlut exports none of the internals that are needed here, so this library links a copy of them, which
  # exports.map hides. Objects can pass between the copies because both are of one release, errors are told apart by
  # the names of their domains, and nothing in programmers/ compares a chip by its address.
  programmers_public = shared_library('epdlut-programmers',
    objects: programmers_static.extract_all_objects(recursive: false),
    dependencies: [lutlib_internal, usb_dependencies],
    link_args: resident_link_args + cc.get_supported_link_arguments(
      '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
    ),
    link_depends: 'exports.map',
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
